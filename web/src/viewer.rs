//! The viewer in the page's canvas.

use ellipsograph::pictures::PictureFile;
use ellipsograph::web::{self, Notice, Status};
use ellipsograph::wgpu::web_sys::HtmlCanvasElement;
use ellipsograph::{Color, Image, Message, Mode, Warning};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use crate::settings::Settings;
use crate::{advice, files};

#[wasm_bindgen(typescript_custom_section)]
const LISTENER: &str = "
export interface Listener {
  status(json: string): void;
  /** A frame that the CPU drew. The bytes are only lent. */
  show(rgba: Uint8Array, width: number): void;
  withoutGpu(reason: string): void;
  save(): void;
  failed(message: string): void;
}";

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "Listener")]
    pub type Listener;
    #[wasm_bindgen(method)]
    fn status(this: &Listener, json: &str);
    #[wasm_bindgen(method)]
    fn show(this: &Listener, rgba: &[u8], width: u32);
    #[wasm_bindgen(method, js_name = withoutGpu)]
    fn without_gpu(this: &Listener, reason: &str);
    #[wasm_bindgen(method)]
    fn save(this: &Listener);
    #[wasm_bindgen(method)]
    fn failed(this: &Listener, message: &str);
}

/// Each `settings` is a JSON list of the controls' keys and values. What a method says of a file is a
/// `Reading` of `advice.js`, and if that has an error, nothing has changed.
#[wasm_bindgen]
pub struct Viewer {
    viewer: web::Viewer,
    picture_size: std::cell::Cell<Option<(u32, u32)>>,
}

#[wasm_bindgen]
impl Viewer {
    /// Starts the demo in `canvas`.
    pub async fn open(
        canvas: HtmlCanvasElement,
        has_webgpu: bool,
        listener: Listener,
    ) -> Result<Viewer, JsError> {
        let screen = listener.clone();
        let show =
            move |image: &Image| screen.show(&image.to_rgba8().unwrap_or_default(), image.width());
        let notify = move |notice| match notice {
            Notice::Status(status) => listener.status(&json_of(&status).to_string()),
            Notice::Save => listener.save(),
            Notice::WithoutGpu(error) => listener.without_gpu(&error.to_string()),
            Notice::Failed(error) => listener.failed(&error.to_string()),
            _ => {}
        };
        Ok(Self {
            viewer: web::Viewer::open(canvas, has_webgpu, show, notify).await?,
            picture_size: None.into(),
        })
    }

    /// Applies the settings that need no file to be read. `count` is for the demo.
    #[wasm_bindgen(js_name = setLook)]
    pub fn set_look(&self, settings: &str, count: usize) -> Result<(), JsError> {
        let Settings { look, table, .. } = Settings::new(settings)?;
        self.viewer.set_look(&look)?;
        Ok(self.viewer.set_demo(count, table.paint)?)
    }

    #[wasm_bindgen(js_name = showDemo)]
    pub fn show_demo(&self) -> Result<(), JsError> {
        self.picture_size.set(None);
        self.viewer.set_picture(None)?;
        Ok(self.viewer.show(None, true)?)
    }

    #[wasm_bindgen(js_name = showTable)]
    pub fn show_table(
        &self,
        bytes: &[u8],
        settings: &str,
        fits_view: bool,
    ) -> Result<String, JsError> {
        let Settings { mut table, look, .. } = Settings::new(settings)?;
        self.picture_size.get().inspect(|&size| table.picture_sizes = vec![size]);
        let catalog = match files::read_table(bytes, &table) {
            Ok(catalog) => catalog,
            Err(message) => return Ok(refusal(&message)),
        };
        let mut reading = reading(&format!("read as {}", catalog.summary), &catalog.warnings);
        let is_on_black = look.mode() == Mode::Color
            && look.background() == Color::BLACK
            && self.picture_size.get().is_none();
        if let dark @ 1.. = files::count_dark(if is_on_black { &catalog.ellipses } else { &[] }) {
            let warning = format!(
                "{dark} of {} ellipses are as dark as the background; “Background: white” shows them",
                catalog.ellipses.len()
            );
            reading.warnings.push(warning);
            reading.controls.push(json!({ "key": "background", "label": "Background", "choices": ["white", "gray"], "suggestion": "white" }));
        }
        self.viewer.show(Some(catalog), fits_view)?;
        Ok(reading.to_json())
    }

    #[wasm_bindgen(js_name = showPicture)]
    pub fn show_picture(&self, bytes: Vec<u8>, settings: &str) -> Result<String, JsError> {
        let picture = match PictureFile::of_bytes(bytes).read(&Settings::new(settings)?.picture) {
            Ok(picture) => picture,
            Err(error) => return Ok(refusal(error.message())),
        };
        let (width, height) = picture.size();
        let reading = reading(&format!("a picture of {width}x{height}"), picture.warnings());
        self.picture_size.set(Some((width, height)));
        self.viewer.set_picture(Some(picture))?;
        Ok(reading.to_json())
    }

    /// Does what this key does in the canvas.
    pub fn press(&self, key: char) -> Result<(), JsError> {
        Ok(self.viewer.press(key.into())?)
    }

    /// What the canvas shows, as a PNG file.
    pub async fn png(&self) -> Result<Vec<u8>, JsError> {
        Ok(self.viewer.snapshot().await?.encode_png()?)
    }

    /// The whole canvas, as `render` writes it to a file with this `name`.
    pub fn render(&self, name: &str) -> Result<Vec<u8>, JsError> {
        self.viewer.render(name).map_err(|error| JsError::new(&advice::spelled(error.message())))
    }
}

/// The command that draws the same as the page, from the files of these names.
#[wasm_bindgen(js_name = commandLine)]
pub fn command_line(
    table: String,
    picture: Option<String>,
    settings: &str,
) -> Result<String, JsError> {
    let Settings { table: options, flags, .. } = Settings::new(settings)?;
    let output = if options.group_by.is_some() { "{}.png" } else { "ellipsograph.png" };
    let table = if table.starts_with('-') { format!("./{table}") } else { table };
    let over = picture.into_iter().flat_map(|name| ["--over".to_owned(), name]);
    let words =
        [table].into_iter().chain(over).chain(flags).chain(["-o".to_owned(), output.to_owned()]);
    Ok(format!("ellipsograph render {}", web::shell_line(words)))
}

struct Reading {
    summary: String,
    warnings: Vec<String>,
    controls: Vec<Value>,
}

impl Reading {
    fn to_json(&self) -> String {
        json!({ "summary": self.summary, "warnings": self.warnings, "controls": self.controls })
            .to_string()
    }
}

fn reading(summary: &str, warnings: &[Warning]) -> Reading {
    let messages = || warnings.iter().map(Warning::message);
    Reading {
        summary: summary.to_owned(),
        warnings: messages().map(advice::spelled).collect(),
        controls: messages().flat_map(advice::controls).collect(),
    }
}

fn refusal(message: &Message) -> String {
    json!({ "error": advice::spelled(message), "warnings": [], "controls": advice::controls(message).collect::<Value>() }).to_string()
}

/// A `Status` of `status.js`.
fn json_of(status: &Status) -> Value {
    json!({
        "count": status.count, "frameMs": status.frame_ms, "zoom": status.zoom, "drawnBy": status.drawn_by,
        "isMoving": status.is_moving, "isAtRest": status.is_at_rest, "isSmooth": status.is_antialiased, "isHidden": status.is_hidden,
        "group": status.group, "pointer": status.under_pointer,
    })
}
