//! Ellipses over a scene of the caller's, in the caller's own render pass.

mod drawings;

use wgpu::{CommandEncoder, Device, Queue, RenderPass, Texture, TextureFormat};

use self::drawings::Drawings;
use super::presenter::{Attachments, Blit, Placement, Presenter, Variant};
use super::{Rasterizer, faults, texture_format};
use crate::error::Error;
use crate::scene::{Canvas, Ellipses, Fingerprint, View};

/// Draws ellipses with the compute shaders, and blends them into a render pass of the caller's. It
/// follows wgpu's pattern for middleware: [`prepare`](Self::prepare), and then [`render`](Self::render).
///
/// A compositor holds one picture, so each view in a frame needs its own.
///
/// Colours are sRGB bytes, and an opaque one comes out as it went in. The ellipses are blended with
/// each other on those bytes. On an sRGB or a floating-point target, only the finished picture is
/// blended in linear light. Labels and counts are shown in colours, and 0 is clear.
///
/// ```no_run
/// use ellipsograph::{Ellipse, View, gpu::Compositor, wgpu};
///
/// # fn frame(device: &wgpu::Device, queue: &wgpu::Queue, pass: &wgpu::RenderPassDescriptor) -> Result<(), ellipsograph::Error> {
/// let mut compositor = Compositor::new(device, queue, wgpu::TextureFormat::Bgra8UnormSrgb)?;
/// let (orbits, view) = ([Ellipse::circle(0.0, 0.0, 1.0)], View::new(640, 480)?.with_center(0.0, 0.0).with_zoom(200.0));
///
/// let mut encoder = device.create_command_encoder(&Default::default());
/// compositor.prepare(&mut encoder, &orbits, &view)?;
/// compositor.render(&mut encoder.begin_render_pass(pass));
/// queue.submit([encoder.finish()]);
/// # Ok(()) }
/// ```
pub struct Compositor {
    rasterizer: Rasterizer,
    presenter: Presenter,
    attachments: Attachments,
    texture: Option<Texture>,
    prepared: Option<Prepared>,
    drawings: Drawings,
}

/// The picture that was last asked for.
struct Prepared {
    of: (Fingerprint, Canvas),
    /// The number of its first drawing. All later ones are of it too.
    first_drawing: u64,
    /// What shows each of those drawings, with its number. The last is rendered.
    blits: Vec<(u64, Blit)>,
}

impl Compositor {
    /// For passes whose one colour attachment has this `format`: `Rgba8Unorm` or `Bgra8Unorm`, either
    /// of those in sRGB, or `Rgba16Float`. The last must hold linear light, which a browser's canvas
    /// of that format does not.
    ///
    /// # Errors
    /// The format is another, or the device does not suit a [`Rasterizer`].
    pub fn new(device: &Device, queue: &Queue, format: TextureFormat) -> Result<Self, Error> {
        use TextureFormat::{Bgra8Unorm, Rgba8Unorm, Rgba16Float};
        if !matches!(format.remove_srgb_suffix(), Rgba8Unorm | Bgra8Unorm | Rgba16Float) {
            return Err(Error::Target(format!(
                "a compositor draws on Rgba8Unorm or Bgra8Unorm, plain or sRGB, or on Rgba16Float, but not on {format:?}"
            )));
        }
        let (rasterizer, presenter) = (Rasterizer::new(device, queue)?, Presenter::new(device));
        Ok(Self {
            rasterizer,
            presenter,
            attachments: format.into(),
            texture: None,
            prepared: None,
            drawings: Drawings::default(),
        })
    }

    /// Suits it to passes with so many samples a pixel.
    #[must_use]
    pub fn with_multisampling(self, samples: u32) -> Self {
        Self { attachments: Attachments { samples, ..self.attachments }, prepared: None, ..self }
    }

    /// Suits it to passes with a depth or stencil attachment of this `format`. It neither tests nor
    /// writes that, so the ellipses go over all that was drawn before.
    #[must_use]
    pub fn with_depth(self, format: TextureFormat) -> Self {
        Self {
            attachments: Attachments { depth: Some(format), ..self.attachments },
            prepared: None,
            ..self
        }
    }

    /// Records the drawing of a slice or a [`Scene`](crate::Scene) into `encoder`, and returns true.
    /// If neither they nor the view have changed, and the GPU has run an earlier drawing of them, it
    /// records nothing and returns false. To find that out it polls the device without waiting, so your own
    /// callbacks may run.
    ///
    /// # Errors
    /// An ellipse is invalid, the view is larger than the device's textures, or the GPU fails as in
    /// [`Rasterizer::record`]. Nothing is rendered then.
    pub fn prepare<'a>(
        &mut self,
        encoder: &mut CommandEncoder,
        ellipses: impl Into<Ellipses<'a>>,
        view: &View,
    ) -> Result<bool, Error> {
        let (ellipses, canvas) = (ellipses.into(), view.canvas());
        let of = (ellipses.fingerprint(), canvas);
        let mut earlier = self.prepared.take().filter(|prepared| prepared.of == of);
        if earlier.as_mut().is_some_and(|prepared| self.keeps(prepared)) {
            self.prepared = earlier;
            return Ok(false);
        }
        let suits = |texture: &Texture| {
            (texture.width(), texture.height()) == view.size()
                && texture.format() == texture_format(canvas.mode())
        };
        let texture = match self.texture.take().filter(suits) {
            Some(texture) => texture,
            None => self.rasterizer.create_texture(&canvas)?,
        };
        self.rasterizer.draw(Some(encoder), &ellipses.source()?, &canvas, &texture, [0; 2])?;

        let placement = Placement {
            extent: [canvas.width() as f32, canvas.height() as f32],
            ..Placement::default()
        };
        let variant = Variant {
            mode: canvas.mode(),
            attachments: self.attachments,
            is_opaque: false,
            has_overlay: false,
        };
        let device = self.rasterizer.device();
        let blit = faults::guarded(device, || {
            Ok(self.presenter.prepare(encoder, &texture, None, placement, variant))
        });
        // A pipeline that failed to be made must not be used again.
        let blit = blit.inspect_err(|_| self.presenter = Presenter::new(device))?;
        let number = self.drawings.follow(encoder);
        let mut prepared =
            earlier.unwrap_or(Prepared { of, first_drawing: number, blits: Vec::new() });
        prepared.blits.retain(|(number, _)| self.drawings.may_show(*number));
        prepared.blits.push((number, blit));
        self.texture = Some(texture);
        self.prepared = Some(prepared);
        Ok(true)
    }

    /// Whether the texture is sure to hold the `prepared` picture. If so, only the blit of the drawing
    /// that made it is kept.
    fn keeps(&self, prepared: &mut Prepared) -> bool {
        // A drawing may have run since the device last reported. A fault shows in the next submit.
        _ = self.rasterizer.device().poll(wgpu::PollType::Poll);
        if self.rasterizer.recorder.receipts.has_missing() {
            return false;
        }
        let Some(last_run) = self.drawings.settled_since(prepared.first_drawing) else {
            return false;
        };
        if let Some(position) = prepared.blits.iter().position(|(number, _)| *number == last_run) {
            prepared.blits = vec![prepared.blits.swap_remove(position)];
        }
        true
    }

    /// Blends what was last prepared over the pass's viewport, which should have the view's size. It
    /// changes the pass's pipeline and its bind group 0.
    pub fn render(&self, pass: &mut RenderPass<'_>) {
        if let Some((_, blit)) = self.prepared.as_ref().and_then(|prepared| prepared.blits.last()) {
            blit.render(pass);
        }
    }
}

impl std::fmt::Debug for Compositor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Compositor")
            .field("attachments", &self.attachments)
            .finish_non_exhaustive()
    }
}
