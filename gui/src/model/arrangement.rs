//! Where the graph's boxes stand, so that the sound runs from left to right and no cable passes behind one.
//!
//! This is Sugiyama's method: a cable that must cross a column has a lane there, which takes room as a box does.

use wavedock_dsp::param::Node;

use super::pipes::Cable;

const SWEEPS: usize = 7;

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// A unit, or the output.
    Block(Option<Node>),
    /// Shared by all of a unit's cables that cross the column.
    Lane(Node),
}

pub struct Slot {
    pub part: Part,
    pub column: usize,
    /// Of its middle, from the top.
    pub y: f32,
    /// With the space that it keeps round it.
    height: f32,
}

pub struct Arrangement {
    pub slots: Vec<Slot>,
    /// The slots that each cable passes, from its start to its end.
    pub routes: Vec<Vec<usize>>,
    pub columns: usize,
    pub height: f32,
}

/// No column has more than `tallest` boxes. The whole is at least `room` high.
pub fn arrange(
    nodes: &[Node],
    cables: &[Cable],
    room: f32,
    tallest: usize,
    height: impl Fn(Part) -> f32,
) -> Arrangement {
    let (ranks, mut slots, mut columns) = (ranks(nodes, cables), Vec::new(), 0);
    let slot = |part, column| Slot { part, column, y: 0.0, height: height(part) };
    for rank in 0..nodes.len() {
        let alike: Vec<_> = nodes.iter().zip(&ranks).filter(|(_, of)| **of == rank).collect();
        for chunk in alike.chunks(alike.len().div_ceil(alike.len().div_ceil(tallest).max(1)).max(1)) {
            slots.extend(chunk.iter().map(|(node, _)| slot(Part::Block(Some(**node)), columns)));
            columns += 1;
        }
    }
    slots.push(slot(Part::Block(None), columns));
    columns += 1;

    let mut route = |cable: &Cable| -> Option<Vec<usize>> {
        let block = |node| slots.iter().position(|slot| slot.part == Part::Block(node));
        let (start, end, lane) = (block(Some(cable.from))?, block(cable.to.node())?, Part::Lane(cable.from));
        let (from, to) = (slots[start].column, slots[end].column);
        // Feedback turns round, and so crosses its own column and its target's too.
        let crossed: Vec<_> = if from < to { (from + 1..to).collect() } else { (to..=from).rev().collect() };
        let lanes = crossed.into_iter().map(|column| {
            let known = slots.iter().position(|slot| (slot.part, slot.column) == (lane, column));
            known.unwrap_or_else(|| {
                slots.push(slot(lane, column));
                slots.len() - 1
            })
        });
        Some([start].into_iter().chain(lanes).chain([end]).collect())
    };
    let routes: Vec<_> = cables.iter().map(|cable| route(cable).unwrap_or_default()).collect();
    let filled =
        |column| slots.iter().filter(|slot| slot.column == column).map(|slot| slot.height).sum::<f32>();
    let height = (0..columns).map(filled).fold(room, f32::max);
    let mut arrangement = Arrangement { slots, routes, columns, height };
    arrangement.untangle();
    arrangement
}

impl Arrangement {
    /// Column by column, moves each slot to the height of those that it is joined to.
    fn untangle(&mut self) {
        let mut joined = vec![Vec::new(); self.slots.len()];
        for &[from, to] in self.routes.iter().flat_map(|route| route.array_windows()) {
            joined[from].push(to);
            joined[to].push(from);
        }
        self.slots.iter_mut().for_each(|slot| slot.y = self.height / 2.0);
        for sweep in 0..SWEEPS {
            for turn in 0..self.columns {
                let column = if sweep % 2 == 0 { self.columns - 1 - turn } else { turn };
                let wish = |index: usize| {
                    let heights = joined[index].iter().map(|&other: &usize| self.slots[other].y);
                    (heights.sum::<f32>() + self.height / 2.0 * 0.01) / (joined[index].len() as f32 + 0.01)
                };
                let members = (0..self.slots.len()).filter(|&index| self.slots[index].column == column);
                let mut wishes: Vec<_> = members.map(|index| (index, wish(index))).collect();
                wishes.sort_by(|a, b| a.1.total_cmp(&b.1));
                self.stack(&wishes);
            }
        }
    }

    /// Puts slots in this order as near to the heights that they wish for as they can be without overlapping.
    fn stack(&mut self, wishes: &[(usize, f32)]) {
        // Less the room that those above take, the tops must never fall: pool neighbours that would.
        let (mut pools, mut above): (Vec<(f32, f32)>, _) = (Vec::new(), 0.0);
        for &(index, wish) in wishes {
            let mut pool = (wish - self.slots[index].height / 2.0 - above, 1.0);
            while let Some((sum, count)) = pools.pop_if(|(sum, count)| *sum / *count > pool.0 / pool.1) {
                pool = (pool.0 + sum, pool.1 + count);
            }
            pools.push(pool);
            above += self.slots[index].height;
        }
        let spare = (self.height - std::mem::take(&mut above)).max(0.0);
        let tops =
            pools.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count, count as usize));
        for (&(index, _), top) in wishes.iter().zip(tops) {
            let slot = &mut self.slots[index];
            slot.y = top.clamp(0.0, spare) + above + slot.height / 2.0;
            above += slot.height;
        }
    }
}

/// For each unit, the length of the longest chain of cables that leads to it without going round a loop.
fn ranks(nodes: &[Node], cables: &[Cable]) -> Vec<usize> {
    let index = |node| nodes.iter().position(|&other| Some(other) == node);
    let edges: Vec<_> =
        cables.iter().filter_map(|cable| index(Some(cable.from)).zip(index(cable.to.node()))).collect();
    let mut known = vec![None; nodes.len()];
    (0..nodes.len()).rev().for_each(|node| _ = rank(node, &edges, &mut known, &mut Vec::new()));
    known.into_iter().flatten().collect()
}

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
    *known[node].insert(longest)
}

#[cfg(test)]
mod tests {
    use wavedock_dsp::param::Port;

    use super::*;

    #[test]
    fn in_any_graph_nothing_overlaps_and_no_cable_skips_a_column() {
        let (nodes, ports): (Vec<_>, Vec<_>) = (Node::all().collect(), Port::all().collect());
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
