//! Finds room for the labels of a scatter plot.

use super::{Point, Rect};

/// The height of a label.
pub const LINE: f64 = 15.0;
/// From the centre of a marker to its label.
pub const OFFSET: f64 = 10.0;

impl Rect {
    fn overlap(self, other: Rect) -> f64 {
        let across = self.right.min(other.right) - self.left.max(other.left);
        let down = self.bottom.min(other.bottom) - self.top.max(other.top);
        across.max(0.0) * down.max(0.0)
    }

    fn inside(self, outer: Rect) -> bool {
        self.left >= outer.left
            && self.right <= outer.right
            && self.top >= outer.top
            && self.bottom <= outer.bottom
    }

    /// Its point nearest to `point`.
    pub fn nearest(self, point: Point) -> Point {
        (point.0.clamp(self.left, self.right), point.1.clamp(self.top, self.bottom))
    }

    pub fn distance(self, point: Point) -> f64 {
        let nearest = self.nearest(point);
        ((nearest.0 - point.0).powi(2) + (nearest.1 - point.1).powi(2)).sqrt()
    }
}

fn spot(left: f64, middle: f64, width: f64) -> Rect {
    Rect { left, top: middle - LINE / 2.0, right: left + width, bottom: middle + LINE / 2.0 }
}

/// For markers whose height means nothing: gives each `(x, label width)` the first row, from `top`
/// down, where it overlaps nothing. Returns the label's place; the marker is level with it.
pub fn stack(markers: &[(f64, f64)], top: f64, right: f64) -> Vec<Rect> {
    let mut taken: Vec<Rect> = Vec::new();
    let place = |&(x, width): &(f64, f64)| {
        let left = if x + OFFSET + width <= right { x + OFFSET } else { x - OFFSET - width };
        let mut label = spot(left, top + LINE / 2.0, width);
        let with_marker = |label: Rect| Rect {
            left: left.min(x) - OFFSET,
            right: label.right.max(x) + OFFSET,
            ..label
        };
        while taken.iter().any(|other| other.overlap(with_marker(label)) > 0.0) {
            label = spot(left, label.bottom + 3.0 + LINE / 2.0, width);
        }
        taken.push(with_marker(label));
        label
    };
    markers.iter().map(place).collect()
}

/// For a column of labels: moves `wanted` heights, which go from the top down, until they are a
/// line apart and none is below `bottom`.
pub fn column(wanted: &[f64], bottom: f64) -> Vec<f64> {
    let mut heights = wanted.to_vec();
    for at in 1..heights.len() {
        heights[at] = heights[at].max(heights[at - 1] + LINE);
    }
    let mut lowest = bottom;
    for height in heights.iter_mut().rev() {
        *height = height.min(lowest);
        lowest = *height - LINE;
    }
    heights
}

/// For markers that cannot move: gives each `(point, label width)` the nearest free place in `area`.
pub fn scatter(markers: &[(Point, f64)], area: Rect) -> Vec<Rect> {
    let marker = |((x, y), _): &(Point, f64)| Rect {
        left: x - 7.0,
        top: y - 5.0,
        right: x + 7.0,
        bottom: y + 5.0,
    };
    let mut taken: Vec<Rect> = markers.iter().map(marker).collect();
    let place = |&((x, y), width): &(Point, f64)| {
        let shifts = [0.0, 14.0, 32.0, 60.0, 100.0, 160.0];
        let lefts =
            shifts.into_iter().flat_map(|shift| [x + OFFSET + shift, x - OFFSET - width - shift]);
        let lefts = lefts.chain([x - width / 2.0, area.left, area.right - width]);
        let spots = lefts.flat_map(|left| {
            (-60..=60).map(move |step| spot(left, y + f64::from(step) * LINE / 3.0, width))
        });
        let cost = |spot: &Rect| {
            let covered: f64 = taken.iter().map(|other| other.overlap(*spot)).sum();
            // A label reads as its marker's when it is level with it, and better on its right.
            let askew =
                ((spot.top + spot.bottom) / 2.0 - y).abs() + if spot.left < x { 1.0 } else { 0.0 };
            let nearest = spot.nearest((x, y));
            let leader = Rect {
                left: x.min(nearest.0) - 0.5,
                top: y.min(nearest.1) - 0.5,
                right: x.max(nearest.0) + 0.5,
                bottom: y.max(nearest.1) + 0.5,
            };
            let crossed =
                taken[markers.len()..].iter().filter(|label| label.overlap(leader) > 0.0).count();
            // Whole numbers, so that a last-bit difference between processors picks no other place.
            (1000.0 * covered + 500.0 * crossed as f64 + 10.0 * spot.distance((x, y)) + 6.0 * askew)
                .round() as u64
        };
        let best = spots.filter(|spot| spot.inside(area)).min_by_key(cost).unwrap_or(spot(
            x + OFFSET,
            y,
            width,
        ));
        taken.push(Rect { left: best.left - 6.0, right: best.right + 6.0, ..best });
        best
    };
    markers.iter().map(place).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apart(labels: &[Rect]) -> bool {
        labels
            .iter()
            .enumerate()
            .all(|(at, label)| labels[..at].iter().all(|other| other.overlap(*label) == 0.0))
    }

    #[test]
    fn labels_of_markers_at_one_point_do_not_overlap() {
        let area = Rect { left: 0.0, top: 0.0, right: 300.0, bottom: 400.0 };
        let placed = scatter(&[((290.0, 390.0), 80.0); 15], area);
        assert!(apart(&placed) && placed.iter().all(|label| label.inside(area)));
        let stacked = stack(&[(290.0, 80.0); 15], 0.0, 300.0);
        assert!(apart(&stacked) && stacked.iter().all(|label| label.inside(area)));
        assert_eq!(column(&[10.0, 10.0, 99.0, 99.0], 100.0), [10.0, 25.0, 85.0, 100.0]);
    }
}
