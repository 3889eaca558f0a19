//! The winit event loop on a desktop.

use winit::application::ApplicationHandler;
use winit::error::EventLoopError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

use super::wayland::FirstSize;
use crate::window::WindowError;
use crate::window::events::Events;
use crate::window::session::{Program, Session};

struct App<'a, P, F> {
    program: &'a mut P,
    /// Until the window opens.
    open: Option<F>,
    session: Option<Session>,
    events: Events,
    first_size: FirstSize,
    outcome: Result<(), WindowError>,
}

/// Runs `program` in the session that `open` makes, until its window is closed. A proxy of the event
/// loop has the program woken.
pub fn run<P: Program>(
    event_loop: EventLoop<()>,
    program: &mut P,
    open: impl FnOnce(&ActiveEventLoop, &mut P) -> Result<Session, WindowError>,
) -> Result<(), WindowError> {
    let mut app = App {
        program,
        open: Some(open),
        session: None,
        events: Events::default(),
        first_size: FirstSize::default(),
        outcome: Ok(()),
    };
    let ending = event_loop.run_app(&mut app);
    app.outcome?;
    ending.map_err(|error| match error {
        // This is how winit ends a loop whose connection fails.
        EventLoopError::ExitFailure(_) => WindowError::Disconnected,
        other => WindowError::window(other),
    })
}

impl<P: Program, F> App<'_, P, F> {
    /// Runs `work` if the window is open, and ends the loop if that fails or closes it.
    fn with(
        &mut self,
        event_loop: &ActiveEventLoop,
        work: impl FnOnce(&mut Events, &mut Session, &mut P) -> Result<(), WindowError>,
    ) {
        let Some(session) = &mut self.session else { return };
        let mut outcome = work(&mut self.events, session, self.program);
        // A lost device shows in many ways, and its own report says it best.
        if let Err(WindowError::Drawing(error)) = &mut outcome
            && let Err(loss) = session.screen.frames_in_flight()
        {
            *error = loss;
        }
        if outcome.is_err() || session.controls.is_closing {
            self.session = None;
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl<P: Program, F: FnOnce(&ActiveEventLoop, &mut P) -> Result<Session, WindowError>>
    ApplicationHandler for App<'_, P, F>
{
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.open.take().map(|open| open(event_loop, self.program)) {
            Some(Ok(session)) => {
                if !session.controls.policy.is_logical {
                    self.first_size = FirstSize::new(event_loop, session.view().size());
                }
                self.session = Some(session);
            }
            Some(Err(error)) => {
                self.outcome = Err(error);
                event_loop.exit();
            }
            None => {}
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, mut event: WindowEvent) {
        self.first_size.see(&mut event);
        self.with(event_loop, |events, session, program| {
            events.dispatch(session, program, &event).map(drop)
        });
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.with(event_loop, |events, session, program| {
            let wake_at = events.rest(session, program)?;
            event_loop.set_control_flow(wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
            Ok(())
        });
    }
}
