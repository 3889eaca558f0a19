//! The viewer in the page's canvas.

use ellipsograph::web::{self, Notice};
use ellipsograph::wgpu::web_sys::HtmlCanvasElement;
use wasm_bindgen::prelude::*;

use crate::table::{self, Reading};

#[wasm_bindgen(typescript_custom_section)]
const LISTENER: &str = "
export interface Listener {
  status(count: number, frameMs: number, zoom: number, isMoving: boolean, isSmooth: boolean, pointer: string): void;
  save(): void;
  failed(message: string): void;
}";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Listener")]
    pub type Listener;
    #[wasm_bindgen(method)]
    fn status(
        this: &Listener,
        count: usize,
        frame_ms: f64,
        zoom: f64,
        is_moving: bool,
        is_smooth: bool,
        pointer: &str,
    );
    #[wasm_bindgen(method)]
    fn save(this: &Listener);
    #[wasm_bindgen(method)]
    fn failed(this: &Listener, message: &str);
}

#[wasm_bindgen]
pub struct Viewer(web::Viewer);

#[wasm_bindgen]
impl Viewer {
    /// Starts the demo in `canvas`.
    pub async fn open(canvas: HtmlCanvasElement, listener: Listener) -> Result<Viewer, JsError> {
        let notify = move |notice| match notice {
            Notice::Status(it) => {
                let pointer = it.under_pointer.as_deref().unwrap_or_default();
                listener.status(
                    it.count,
                    it.frame_ms,
                    it.zoom,
                    it.is_moving,
                    it.is_antialiased,
                    pointer,
                );
            }
            Notice::Save => listener.save(),
            Notice::Failed(error) => listener.failed(&error.to_string()),
        };
        Ok(Self(web::Viewer::open(canvas, notify).await?))
    }

    /// `paint` and `count` are for the demo. An empty `paint` leaves each ellipse its own.
    #[wasm_bindgen(js_name = setLook)]
    pub fn set_look(
        &self,
        mode: &str,
        paint: &str,
        is_smooth: bool,
        count: usize,
    ) -> Result<(), JsError> {
        Ok(self.0.set_look(mode.parse()?, is_smooth, paint.parse().ok(), count)?)
    }

    #[wasm_bindgen(js_name = showDemo)]
    pub fn show_demo(&self) -> Result<(), JsError> {
        Ok(self.0.show(None, true)?)
    }

    /// Reads a file as `--mode` and `--paint` would, and shows it. If that fails, nothing changes.
    #[wasm_bindgen(js_name = showTable)]
    pub fn show_table(
        &self,
        bytes: &[u8],
        mode: &str,
        paint: &str,
        fits_view: bool,
    ) -> Result<Reading, JsError> {
        let (catalog, reading) = table::read(bytes, mode.parse()?, paint.parse().ok())?;
        self.0.show(Some(catalog), fits_view)?;
        Ok(reading)
    }

    /// Does what this key does in the canvas.
    pub fn press(&self, key: char) -> Result<(), JsError> {
        Ok(self.0.press(key)?)
    }

    /// What the canvas shows, as a PNG file.
    pub async fn png(&self) -> Result<Vec<u8>, JsError> {
        Ok(self.0.snapshot().await?.encode_png()?)
    }
}
