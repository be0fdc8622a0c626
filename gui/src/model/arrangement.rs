//! Automatic layout of the Pipes page's graph: signal flows left to right, and no cable passes behind a box.
//!
//! This is Sugiyama's layered graph drawing. Units are ranked into columns. A cable that crosses a column
//! gets a dummy node there, called a lane, which takes up room as a box does. The barycentre heuristic then
//! orders each column so that few cables cross.

use wavedock_dsp::param::Node;

use super::pipes::Cable;

/// How many passes the barycentre heuristic makes over the columns, in alternating directions.
const SWEEPS: usize = 7;
/// The weight that pulls each slot toward the vertical centre, where one neighbour weighs 1. It also
/// gives a position to a slot with no neighbours.
const CENTRE_WEIGHT: f32 = 0.01;

/// What a slot holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// The box of a unit, or of the voice's output if `None`.
    Block(Option<Node>),
    /// A gap through a column, shared by all the cables from one unit.
    Lane(Node),
}

/// The position of a box or a lane.
pub struct Slot {
    pub part: Part,
    pub column: usize,
    /// The distance from the top of the graph to the slot's centre, in points.
    pub y: f32,
    /// The height in points, including the slot's margins.
    height: f32,
}

/// A finished layout.
pub struct Arrangement {
    /// All the boxes, followed by all the lanes.
    pub slots: Vec<Slot>,
    /// For each cable, the indices of the slots that it passes through, from its start to its end.
    pub routes: Vec<Vec<usize>>,
    pub columns: usize,
    /// The graph's height in points.
    pub height: f32,
}

/// Lays out a graph that is at least `min_height` high, with at most `max_per_column` boxes in a column.
pub fn arrange(
    nodes: &[Node],
    cables: &[Cable],
    min_height: f32,
    max_per_column: usize,
    height_of: impl Fn(Part) -> f32,
) -> Arrangement {
    let new_slot = |part, column| Slot { part, column, y: 0.0, height: height_of(part) };
    let ranks = ranks(nodes, cables);
    let mut slots = Vec::new();
    let mut columns = 0;
    for rank in 0..nodes.len() {
        let members: Vec<_> = nodes.iter().zip(&ranks).filter(|(_, other)| **other == rank).collect();
        // A rank that is too tall is split evenly over several columns.
        let columns_needed = members.len().div_ceil(max_per_column).max(1);
        let per_column = members.len().div_ceil(columns_needed).max(1);
        for chunk in members.chunks(per_column) {
            slots.extend(chunk.iter().map(|(node, _)| new_slot(Part::Block(Some(**node)), columns)));
            columns += 1;
        }
    }
    slots.push(new_slot(Part::Block(None), columns));
    columns += 1;

    let routes: Vec<_> =
        cables.iter().map(|cable| route(cable, &mut slots, new_slot).unwrap_or_default()).collect();
    let column_height =
        |column| slots.iter().filter(|slot| slot.column == column).map(|slot| slot.height).sum::<f32>();
    let height = (0..columns).map(column_height).fold(min_height, f32::max);
    let mut arrangement = Arrangement { slots, routes, columns, height };
    arrangement.reduce_crossings();
    arrangement
}

/// The indices of the slots that a cable passes through. Any lanes that it needs are added to `slots`.
fn route(cable: &Cable, slots: &mut Vec<Slot>, new_slot: impl Fn(Part, usize) -> Slot) -> Option<Vec<usize>> {
    let find_block = |node| slots.iter().position(|slot| slot.part == Part::Block(node));
    let start = find_block(Some(cable.from))?;
    let end = find_block(cable.to.node())?;
    let from = slots[start].column;
    let to = slots[end].column;
    // A feedback cable doubles back, so it also crosses its own column and its target's.
    let crossed: Vec<_> = if from < to { (from + 1..to).collect() } else { (to..=from).rev().collect() };

    let lane = Part::Lane(cable.from);
    let mut route = vec![start];
    for column in crossed {
        match slots.iter().position(|slot| slot.part == lane && slot.column == column) {
            Some(existing) => route.push(existing),
            None => {
                route.push(slots.len());
                slots.push(new_slot(lane, column));
            }
        }
    }
    route.push(end);
    Some(route)
}

/// A run of adjacent slots that touch, and so move as one.
struct Pool {
    /// The sum of the offsets that the slots would like.
    sum: f32,
    count: usize,
}

impl Pool {
    fn mean(&self) -> f32 {
        self.sum / self.count as f32
    }
}

impl Arrangement {
    /// The barycentre heuristic: column by column, moves each slot to the mean height of its neighbours.
    fn reduce_crossings(&mut self) {
        let mut neighbours: Vec<Vec<usize>> = vec![Vec::new(); self.slots.len()];
        for &[from, to] in self.routes.iter().flat_map(|route| route.array_windows()) {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        let centre = self.height / 2.0;
        for slot in &mut self.slots {
            slot.y = centre;
        }
        for sweep in 0..SWEEPS {
            for step in 0..self.columns {
                let column = if sweep % 2 == 0 { self.columns - 1 - step } else { step };
                let barycentre = |index: usize| {
                    let sum: f32 = neighbours[index].iter().map(|&other| self.slots[other].y).sum();
                    (sum + centre * CENTRE_WEIGHT) / (neighbours[index].len() as f32 + CENTRE_WEIGHT)
                };
                let members = (0..self.slots.len()).filter(|&index| self.slots[index].column == column);
                let mut targets: Vec<_> = members.map(|index| (index, barycentre(index))).collect();
                targets.sort_by(|a, b| a.1.total_cmp(&b.1));
                self.stack(&targets);
            }
        }
    }

    /// Places one column's slots, in the given order, as near their target heights as they can be without
    /// overlapping. `targets` pairs each slot's index with the height that its centre should have.
    ///
    /// Call a slot's offset its top minus the heights of the slots above it. Nothing overlaps as long as the
    /// offsets never decrease, so this is isotonic regression, solved by pooling adjacent violators.
    fn stack(&mut self, targets: &[(usize, f32)]) {
        let mut pools: Vec<Pool> = Vec::new();
        let mut total_height = 0.0;
        for &(index, target) in targets {
            let mut pool = Pool { sum: target - self.slots[index].height / 2.0 - total_height, count: 1 };
            while let Some(previous) = pools.pop_if(|previous| previous.mean() > pool.mean()) {
                pool.sum += previous.sum;
                pool.count += previous.count;
            }
            pools.push(pool);
            total_height += self.slots[index].height;
        }

        let max_offset = (self.height - total_height).max(0.0);
        let offsets = pools.iter().flat_map(|pool| std::iter::repeat_n(pool.mean(), pool.count));
        let mut height_above = 0.0;
        for (&(index, _), offset) in targets.iter().zip(offsets) {
            let slot = &mut self.slots[index];
            slot.y = offset.clamp(0.0, max_offset) + height_above + slot.height / 2.0;
            height_above += slot.height;
        }
    }
}

/// Each unit's rank: the length of the longest path of cables that leads to it, ignoring feedback.
fn ranks(nodes: &[Node], cables: &[Cable]) -> Vec<usize> {
    let index = |node| nodes.iter().position(|&other| Some(other) == node);
    let edges: Vec<_> =
        cables.iter().filter_map(|cable| index(Some(cable.from)).zip(index(cable.to.node()))).collect();
    let mut known = vec![None; nodes.len()];
    for node in (0..nodes.len()).rev() {
        rank(node, &edges, &mut known, &mut Vec::new());
    }
    known.into_iter().flatten().collect()
}

/// Finds one rank by depth-first search, memoised in `known`. `path` holds the nodes that are being visited:
/// an edge from one of them closes a feedback loop, and is skipped.
fn rank(node: usize, edges: &[(usize, usize)], known: &mut [Option<usize>], path: &mut Vec<usize>) -> usize {
    if let Some(rank) = known[node] {
        return rank;
    }
    path.push(node);
    let mut longest = 0;
    for &(from, to) in edges {
        if to == node && !path.contains(&from) {
            longest = longest.max(1 + rank(from, edges, known, path));
        }
    }
    path.pop();
    known[node] = Some(longest);
    longest
}

#[cfg(test)]
mod tests {
    use wavedock_dsp::param::Port;

    use super::*;

    #[test]
    fn in_any_graph_nothing_overlaps_and_no_cable_skips_a_column() {
        let nodes: Vec<_> = Node::all().collect();
        let ports: Vec<_> = Port::all().collect();
        for count in 0..=64 {
            let cable = |index: usize| Cable {
                from: nodes[(index * 7 + count) % nodes.len()],
                to: ports[(index * index + 3 * count) % ports.len()],
                amount: None,
            };
            let cables: Vec<_> = (0..count).map(cable).collect();
            let height = |part| if matches!(part, Part::Lane(_)) { 8.0 } else { 100.0 };
            let Arrangement { slots, routes, height, .. } = arrange(&nodes, &cables, 400.0, 4, height);
            for (index, a) in slots.iter().enumerate() {
                assert!(a.y - a.height / 2.0 > -0.01 && a.y + a.height / 2.0 < height + 0.01);
                let is_clear =
                    |b: &Slot| a.column != b.column || (a.y - b.y).abs() > (a.height + b.height) / 2.0 - 0.01;
                assert!(slots[..index].iter().all(is_clear), "{count} cables");
            }
            for route in routes {
                assert!(
                    route.len() > 1
                        && route.array_windows().all(|&[a, b]| slots[a].column.abs_diff(slots[b].column) < 2)
                );
            }
        }
    }
}
