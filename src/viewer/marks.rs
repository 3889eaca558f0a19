//! What is drawn over the picture for the ellipse under the pointer.

use crate::scene::sine::{rotated, sin_cos};
use crate::scene::{Color, Ellipse, Paint};
use crate::window::camera::{CLOSE_UP, Camera};

const MARK: Color = Color::rgb(255, 200, 60);
const SWITCH: Color = Color::rgb(86, 180, 233);
/// Below each mark, so that it shows on any picture.
const SHADOW: Color = Color::rgba(0, 0, 0, 170);

/// The marks for `ellipse`, in the window's pixels. Close up they are its true curve and the points where
/// the walk switches regions. Otherwise they are a ring around it, if the user `is_pointing`.
pub fn marks(ellipse: &Ellipse, camera: &Camera, is_pointing: bool) -> Vec<Ellipse> {
    let curve = camera.view.transform(ellipse).with_paint(Paint::Outline).with_width(1);
    let shadowed = |mark: Ellipse, color| {
        [grown(&mark, 1.0).with_width(mark.width() + 2).with_color(SHADOW), mark.with_color(color)]
    };
    if camera.magnification >= CLOSE_UP {
        let dot = |point| {
            let (x, y) = camera.view.to_position(point);
            shadowed(Ellipse::circle(x - 0.5, y - 0.5, 4.0).with_paint(Paint::Fill), SWITCH)
        };
        let dots = switch_points(ellipse).flat_map(dot).filter(Ellipse::is_valid);
        shadowed(grown(&curve, 0.5).with_width(2), MARK).into_iter().chain(dots).collect()
    } else if is_pointing {
        shadowed(grown(&curve, 4.0).with_width(2), MARK).into()
    } else {
        Vec::new()
    }
}

fn grown(ellipse: &Ellipse, by: f64) -> Ellipse {
    let radius = |length: f64| (length + by).min(Ellipse::MAX_RADIUS);
    ellipse.with_radii(radius(ellipse.radii().0), radius(ellipse.radii().1))
}

/// The points of the curve, or of its arc, where its slope is 1 or -1.
fn switch_points(ellipse: &Ellipse) -> impl Iterator<Item = (f64, f64)> {
    let ((x, y), (rx, ry), (sin, cos)) =
        (ellipse.center(), ellipse.radii(), sin_cos(ellipse.angle()));
    let (start, end) =
        ellipse.arc().filter(|_| !ellipse.is_whole()).unwrap_or((0.0, 360.0_f64.next_down()));
    [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].into_iter().filter_map(move |normal| {
        let [along, across] = rotated(normal, (-sin, cos));
        let t = libm::atan2(ry * across, rx * along);
        let [right, down] = rotated([rx * libm::cos(t), ry * libm::sin(t)], (sin, cos));
        ((t.to_degrees() - start).rem_euclid(360.0) <= (end - start).rem_euclid(360.0))
            .then_some((x + right, y + down))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_switch_points_are_where_the_slope_is_one() {
        let rounded = |ellipse| {
            let tenths = |(x, y): (f64, f64)| ((10.0 * x).round(), (10.0 * y).round());
            switch_points(&ellipse).map(tenths).collect::<Vec<_>>()
        };
        // For radii 4 and 3 that is at (16, 9) / 5.
        let ellipse = Ellipse::new(0.0, 0.0, 4.0, 3.0);
        assert_eq!(rounded(ellipse), [(32.0, 18.0), (32.0, -18.0), (-32.0, 18.0), (-32.0, -18.0)]);
        assert_eq!(rounded(ellipse.with_arc(0.0, 90.0)), [(32.0, 18.0)]);
        assert_eq!(rounded(ellipse.with_angle(45.0))[..2], [(28.0, 28.0), (21.0, -21.0)]);
    }
}
