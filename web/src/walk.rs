//! The figure of a midpoint walk, and the shader's pixels for the same ellipse.

use std::cell::Cell;
use std::collections::BTreeSet;

use ellipsograph::midpoint::{self, Algorithm, Figure};
use ellipsograph::{Backend, Canvas, Color, Ellipse, Renderer};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

thread_local! {
    static GPU: Cell<Option<Renderer>> = const { Cell::new(None) };
}

/// A JSON list of the algorithms' names, each with the radii of its first failure, if it has one.
#[wasm_bindgen]
pub fn algorithms() -> String {
    let entry = |&algorithm: &Algorithm| {
        json!([algorithm.name(), Figure::of_first_failure(algorithm).map(|figure| figure.radii())])
    };
    Algorithm::ALL.iter().map(entry).collect::<Value>().to_string()
}

/// A walk as far as the step with this index, or without one all of it, as a `Figure` of `walk.js`.
#[wasm_bindgen]
pub fn figure(algorithm: &str, rx: u32, ry: u32, index: Option<usize>) -> Result<String, JsError> {
    let known = Algorithm::ALL.iter().find(|known| known.name() == algorithm);
    let figure =
        Figure::new(*known.ok_or_else(|| JsError::new("there is no such algorithm"))?, rx, ry)?;
    let index = index.map(|index| index.min(figure.steps().len() - 1));
    let (svg, lines) = index.map_or_else(
        || (figure.to_svg(), vec![figure.verdict()]),
        |index| (figure.to_svg_at(index), figure.explain(index)),
    );
    Ok(json!({ "svg": svg, "lines": lines, "steps": figure.steps().len() }).to_string())
}

/// Draws the ellipse with the shader that walks, and says how its pixels compare with the exact walk's.
#[wasm_bindgen(js_name = compareWithShader)]
pub async fn compare_with_shader(rx: u32, ry: u32) -> Result<String, JsError> {
    let mut renderer = match GPU.take() {
        Some(renderer) => renderer,
        None => Renderer::new_async(Backend::Gpu).await?,
    };
    let quadrant = Canvas::new(rx + 2, ry + 2)?;
    let image =
        renderer.render_async(&[Ellipse::new(0.0, 0.0, rx.into(), ry.into())], &quadrant).await?;
    GPU.set(Some(renderer));
    let places = (0..quadrant.width()).flat_map(|x| (0..quadrant.height()).map(move |y| (x, y)));
    let drawn: BTreeSet<_> = places
        .filter(|&(x, y)| image.pixel(x, y).map(Color::from_pixel) != Some(Color::BLACK))
        .collect();
    let walked = midpoint::walk(Algorithm::Exact, rx, ry)?
        .iter()
        .map(|step| (step.x as u32, step.y as u32))
        .collect();
    Ok(match drawn.symmetric_difference(&walked).next() {
        None => format!(
            "This GPU's shader agrees with the exact walk on every pixel of the quadrant, and lights {}.",
            drawn.len()
        ),
        Some(pixel) => format!("This GPU's shader differs from the exact walk at {pixel:?}."),
    })
}
