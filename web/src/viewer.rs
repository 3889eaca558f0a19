//! The viewer in the page's canvas.

use std::cell::Cell;

use ellipsograph::formats::{Catalog, Options};
use ellipsograph::pictures::{Levels, Picture, PictureFile};
use ellipsograph::web::{self, Export, Notice, Status};
use ellipsograph::wgpu::web_sys::HtmlCanvasElement;
use ellipsograph::{Color, Image, Message, Mode};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use crate::reading::Reading;
use crate::settings::Settings;
use crate::{advice, command, files};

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
/// `Reading` of `dropped.js`, and if that has an error, nothing has changed.
#[wasm_bindgen]
pub struct Viewer {
    handle: web::Viewer,
    /// The levels that the picture came with, before any change of contrast.
    first_levels: Cell<Option<Levels>>,
    /// The extension of a file that can hold the table's image.
    extension: Cell<&'static str>,
}

/// A file to download, unless its `reading` has an error.
#[wasm_bindgen(getter_with_clone)]
pub struct Saved {
    pub name: String,
    pub bytes: Vec<u8>,
    pub reading: String,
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
            handle: web::Viewer::open(canvas, has_webgpu, show, notify).await?,
            first_levels: Cell::new(None),
            extension: Cell::new("png"),
        })
    }

    /// Applies the settings that need no file to be read. `count` is for the demo.
    #[wasm_bindgen(js_name = setLook)]
    pub fn set_look(&self, settings: &str, count: usize) -> Result<(), JsError> {
        let Settings { look, table, .. } = Settings::new(settings)?;
        self.handle.set_look(&look)?;
        Ok(self.handle.set_demo(count, table.paint)?)
    }

    #[wasm_bindgen(js_name = showDemo)]
    pub fn show_demo(&self) -> Result<(), JsError> {
        Ok(self.handle.show(None, true)?)
    }

    /// Shows the picture alone.
    #[wasm_bindgen(js_name = showNoEllipses)]
    pub fn show_no_ellipses(&self) -> Result<(), JsError> {
        Ok(self.handle.show(Some(Catalog::default()), true)?)
    }

    #[wasm_bindgen(js_name = showTable)]
    pub fn show_table(
        &self,
        bytes: &[u8],
        settings: &str,
        fits_view: bool,
    ) -> Result<String, JsError> {
        let Settings { table, look, .. } = Settings::new(settings)?;
        let read = |picture: Option<&Picture>| read_over(picture, bytes, table);
        let catalog = match self.handle.with_picture(read)? {
            Ok(catalog) => catalog,
            Err(message) => return Ok(Reading::refusal(&message).to_json()),
        };
        let mut reading = Reading::new(format!("read as {}", catalog.summary), &catalog.warnings);
        let has_picture = self.handle.with_picture(|picture| picture.is_some())?;
        let is_on_black =
            look.mode() == Mode::Color && look.background() == Color::BLACK && !has_picture;
        if let dark @ 1.. = files::count_dark(if is_on_black { &catalog.ellipses } else { &[] }) {
            let warning = format!(
                "{dark} of {} ellipses are as dark as the background; “Background: white” shows them",
                catalog.ellipses.len()
            );
            reading.warnings.push(warning);
            reading.controls.push(json!({ "key": "background", "label": "Background", "choices": ["white", "gray"], "suggestion": "white" }));
        }
        let greatest = files::greatest_value(&catalog.ellipses, look.mode());
        self.handle.show(Some(catalog), fits_view)?;
        self.extension.set(command::extension(look.mode(), greatest));
        Ok(reading.to_json())
    }

    #[wasm_bindgen(js_name = showPicture)]
    pub fn show_picture(&self, bytes: Vec<u8>, settings: &str) -> Result<String, JsError> {
        let picture = match PictureFile::of_bytes(bytes).read(&Settings::new(settings)?.picture) {
            Ok(picture) => picture,
            Err(error) => return Ok(Reading::refusal(error.message()).to_json()),
        };
        let (width, height) = picture.size();
        let reading = Reading::new(format!("a picture of {width}x{height}"), picture.warnings());
        self.first_levels.set(Some(picture.levels()));
        self.handle.set_picture(Some(picture))?;
        Ok(reading.to_json())
    }

    #[wasm_bindgen(js_name = removePicture)]
    pub fn remove_picture(&self) -> Result<(), JsError> {
        Ok(self.handle.set_picture(None)?)
    }

    /// Does what this key does in the canvas.
    pub fn press(&self, key: char) -> Result<(), JsError> {
        Ok(self.handle.press(key.into())?)
    }

    /// What the canvas shows, as a PNG file.
    pub async fn png(&self) -> Result<Vec<u8>, JsError> {
        Ok(self.handle.snapshot().await?.encode_png()?)
    }

    /// The whole canvas of the demo, which has `count` ellipses.
    #[wasm_bindgen(js_name = saveDemo)]
    pub fn save_demo(&self, settings: &str, count: u32) -> Result<Saved, JsError> {
        let mode = Settings::new(settings)?.look.mode();
        let name = command::output_name(None, command::extension(mode, count.into()));
        let bytes = self.handle.render(&name);
        let bytes = bytes.map_err(|error| JsError::new(&advice::spelled(error.message())))?;
        Ok(Saved { name, bytes, reading: Reading::default().to_json() })
    }

    /// What the command line writes for the table that shows, whose `bytes` these are. They are
    /// read again, so that the file depends on nothing that the command line does not say.
    #[wasm_bindgen(js_name = saveTable)]
    #[expect(clippy::needless_pass_by_value, reason = "wasm-bindgen cannot lend an optional text")]
    pub fn save_table(
        &self,
        bytes: &[u8],
        picture_name: Option<String>,
        settings: &str,
    ) -> Result<Saved, JsError> {
        let settings = Settings::new(settings)?;
        let group = self.handle.group()?;
        let extension = self.extension.get();
        let save = |picture: Option<&Picture>| {
            let catalog = read_over(picture, bytes, settings.table)?;
            let value = group.and_then(|group| catalog.group_values.get(group));
            let name = match value.filter(|value| !value.is_empty()) {
                Some(value) => format!("{value}.{extension}"),
                None => command::output_name(picture_name.as_deref(), extension),
            };
            let mut export = Export::new(&catalog, settings.look);
            export.starts_at_ellipses = settings.starts_at_ellipses;
            export.size = settings.size;
            export.picture = picture;
            export.group = group;
            // A group's value may be empty, and a name such as ".png" has no extension.
            let exported = export.write(&command::output_name(None, extension))?;
            let reading = Reading::new(format!("Saved as {name}."), &exported.warnings);
            Ok(Saved { name, bytes: exported.bytes, reading: reading.to_json() })
        };
        Ok(self.handle.with_picture(save)?.unwrap_or_else(|message: Message| Saved {
            name: String::new(),
            bytes: Vec::new(),
            reading: Reading::refusal(&message).to_json(),
        }))
    }

    /// The command that writes what the page saves, from the files of these names.
    #[wasm_bindgen(js_name = commandLine)]
    #[expect(clippy::needless_pass_by_value, reason = "wasm-bindgen cannot lend an optional text")]
    pub fn command_line(
        &self,
        table: &str,
        picture: Option<String>,
        settings: &str,
    ) -> Result<String, JsError> {
        let levels = self.handle.with_picture(|picture| picture.map(Picture::levels))?;
        let changed_levels = levels.filter(|_| levels != self.first_levels.get());
        let settings = Settings::new(settings)?;
        Ok(command::line(table, picture.as_deref(), changed_levels, settings, self.extension.get()))
    }
}

/// Reads a table that is drawn over `picture`, whose size it may need.
fn read_over(
    picture: Option<&Picture>,
    bytes: &[u8],
    mut options: Options,
) -> Result<Catalog, Message> {
    let Some(picture) = picture else { return files::read_table(bytes, &options) };
    options.picture_sizes = vec![picture.size()];
    let mut catalog = files::read_table(bytes, &options)?;
    catalog.warnings.extend(catalog.calibration_warnings(picture, &options));
    Ok(catalog)
}

/// A `Status` of `status.js`.
fn json_of(status: &Status) -> Value {
    json!({
        "count": status.count, "frameMs": status.frame_ms, "zoom": status.zoom, "drawnBy": status.drawn_by,
        "isMoving": status.is_moving, "isAtRest": status.is_at_rest, "isSmooth": status.is_antialiased, "isHidden": status.is_hidden,
        "group": status.group, "pointer": status.under_pointer,
    })
}
