//! The CPU contenders.

use ellipsograph::{Backend, Canvas, Ellipse, Paint, Renderer};
use imageproc::drawing::{self, Blend};
use imageproc::image::{Rgba, RgbaImage};
use vello_cpu::kurbo;

use crate::{Contender, Result, Scene, paths};

const BLACK: u32 = 0xff00_0000;

pub fn contenders(canvas: Canvas) -> Result<Vec<Box<dyn Contender>>> {
    let (width, height) = (canvas.width(), canvas.height());
    let cores = std::thread::available_parallelism()?.get() as u16;
    let vello = |num_threads| Vello {
        context: vello_cpu::RenderContext::new_with(
            width as u16,
            height as u16,
            vello_cpu::RenderSettings { num_threads, ..Default::default() },
        ),
        resources: vello_cpu::Resources::new(),
        pixmap: vello_cpu::Pixmap::new(width as u16, height as u16),
    };
    let mut contenders = vec![ours(canvas)?];
    if !canvas.is_antialiased() {
        contenders.push(Box::new(Imageproc(Blend(RgbaImage::new(width, height)))));
        contenders
            .push(Box::new(TinySkia(tiny_skia::Pixmap::new(width, height).ok_or("no pixmap")?)));
    }
    // Its workers run beside the calling thread, so either count may be its best.
    contenders.push(Box::new(vello(cores)));
    contenders.push(Box::new(vello(cores - 1)));
    Ok(contenders)
}

pub fn ours(canvas: Canvas) -> Result<Box<dyn Contender>> {
    let pixels = vec![0; canvas.width() as usize * canvas.height() as usize];
    Ok(Box::new(Ours { renderer: Renderer::new(Backend::Cpu)?, canvas, pixels }))
}

struct Ours {
    renderer: Renderer,
    canvas: Canvas,
    pixels: Vec<u32>,
}

impl Contender for Ours {
    fn name(&self) -> String {
        "Ellipsograph `cpu`".to_owned()
    }

    fn draw(&mut self, ellipses: &[Ellipse]) -> Result<()> {
        Ok(self.renderer.render_into(ellipses, &self.canvas, &mut self.pixels)?)
    }

    fn pixels(&mut self) -> Result<Vec<u32>> {
        Ok(self.pixels.clone())
    }
}

/// Blends only where it must.
struct Imageproc(Blend<RgbaImage>);

impl Contender for Imageproc {
    fn name(&self) -> String {
        "imageproc".to_owned()
    }

    fn supports(&self, scene: Scene) -> bool {
        !scene.is_rotated()
    }

    fn draw(&mut self, ellipses: &[Ellipse]) -> Result<()> {
        bytemuck::cast_slice_mut::<u8, [u8; 4]>(&mut self.0.0).fill(BLACK.to_le_bytes());
        for ellipse in ellipses {
            let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
            let (centre, rx, ry) = ((x as i32, y as i32), rx as i32, ry as i32);
            let color = Rgba(ellipse.color().to_rgba());
            match (ellipse.paint(), color[3]) {
                (Paint::Outline, _) => {
                    drawing::draw_hollow_ellipse_mut(&mut self.0.0, centre, rx, ry, color)
                }
                (_, 255) => drawing::draw_filled_ellipse_mut(&mut self.0.0, centre, rx, ry, color),
                _ => drawing::draw_filled_ellipse_mut(&mut self.0, centre, rx, ry, color),
            }
        }
        Ok(())
    }

    fn pixels(&mut self) -> Result<Vec<u32>> {
        Ok(bytemuck::pod_collect_to_vec(self.0.0.as_raw()))
    }
}

/// Without anti-aliasing, with its fast hairline stroker, and reusing one path's memory.
struct TinySkia(tiny_skia::Pixmap);

impl Contender for TinySkia {
    fn name(&self) -> String {
        "tiny-skia".to_owned()
    }

    fn draw(&mut self, ellipses: &[Ellipse]) -> Result<()> {
        use tiny_skia::{FillRule, PathBuilder, Rect, Stroke, Transform};
        self.0.fill(tiny_skia::Color::BLACK);
        let hairline = Stroke { width: 0.0, ..Stroke::default() };
        let mut paint = tiny_skia::Paint { anti_alias: false, ..Default::default() };
        let mut builder = PathBuilder::new();
        for ellipse in ellipses {
            let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
            let (x, y, rx, ry) = (x as f32 + 0.5, y as f32 + 0.5, rx as f32, ry as f32);
            builder.push_oval(Rect::from_ltrb(x - rx, y - ry, x + rx, y + ry).ok_or("no oval")?);
            let mut path = builder.finish().ok_or("no path")?;
            if ellipse.angle() != 0.0 {
                path = path
                    .transform(Transform::from_rotate_at(ellipse.angle() as f32, x, y))
                    .ok_or("no path")?;
            }
            let [red, green, blue, alpha] = ellipse.color().to_rgba();
            paint.set_color_rgba8(red, green, blue, alpha);
            if ellipse.paint() == Paint::Outline {
                self.0.stroke_path(&path, &paint, &hairline, Transform::identity(), None);
            } else {
                self.0.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
            }
            builder = path.clear();
        }
        Ok(())
    }

    fn pixels(&mut self) -> Result<Vec<u32>> {
        Ok(bytemuck::pod_collect_to_vec(self.0.data()))
    }
}

/// It always computes anti-aliased coverage.
struct Vello {
    context: vello_cpu::RenderContext,
    resources: vello_cpu::Resources,
    pixmap: vello_cpu::Pixmap,
}

impl Contender for Vello {
    fn name(&self) -> String {
        format!("vello_cpu, {} workers", self.context.render_settings().num_threads)
    }

    fn draw(&mut self, ellipses: &[Ellipse]) -> Result<()> {
        use vello_cpu::color::AlphaColor;
        let context = &mut self.context;
        context.reset();
        context.set_paint(AlphaColor::from_rgba8(0, 0, 0, 255));
        context.fill_rect(&kurbo::Rect::new(
            0.0,
            0.0,
            context.width().into(),
            context.height().into(),
        ));
        context.set_fill_rule(vello_cpu::peniko::Fill::EvenOdd);
        let mut path = kurbo::BezPath::new();
        for ellipse in ellipses {
            paths::trace(ellipse, &mut path);
            context.set_paint(paths::color(ellipse));
            context.fill_path(&path);
        }
        context.flush();
        context.render(&mut self.pixmap, &mut self.resources);
        Ok(())
    }

    fn pixels(&mut self) -> Result<Vec<u32>> {
        Ok(bytemuck::pod_collect_to_vec(self.pixmap.data_as_u8_slice()))
    }
}
