//! Directed graphs whose nodes are numbers.

#[derive(Clone)]
pub struct Graph {
    successors: Vec<Vec<usize>>,
}

impl Graph {
    pub fn new(nodes: usize) -> Self {
        Self { successors: vec![Vec::new(); nodes] }
    }

    pub fn add(&mut self, from: usize, to: usize) {
        self.successors[from].push(to);
    }

    /// For each node, whether it is a seed or can be reached from one.
    pub fn reach(&self, is_seed: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut reached: Vec<bool> = (0..self.successors.len()).map(is_seed).collect();
        let mut pending: Vec<usize> = (0..reached.len()).filter(|&node| reached[node]).collect();
        while let Some(node) = pending.pop() {
            for &next in &self.successors[node] {
                if !std::mem::replace(&mut reached[next], true) {
                    pending.push(next);
                }
            }
        }
        reached
    }

    /// For each node, a number that it shares with just the nodes on a cycle with it.
    pub fn components(&self) -> Vec<usize> {
        let nodes = self.successors.len();
        let mut search =
            Tarjan { graph: self, order: vec![None; nodes], component: vec![None; nodes], stack: Vec::new(), seen: 0 };
        for node in 0..nodes {
            if search.order[node].is_none() {
                search.visit(node);
            }
        }
        search.component.into_iter().flatten().collect()
    }

    pub fn on_cycle(&self) -> Vec<bool> {
        let component = self.components();
        let nodes = self.successors.iter().enumerate();
        nodes.map(|(node, successors)| successors.iter().any(|&next| component[next] == component[node])).collect()
    }
}

struct Tarjan<'g> {
    graph: &'g Graph,
    order: Vec<Option<usize>>,
    component: Vec<Option<usize>>,
    stack: Vec<usize>,
    seen: usize,
}

impl Tarjan<'_> {
    /// Returns the earliest unfinished node that `node` reaches.
    fn visit(&mut self, node: usize) -> usize {
        let (order, depth) = (self.seen, self.stack.len());
        self.seen += 1;
        self.order[node] = Some(order);
        self.stack.push(node);
        let mut earliest = order;
        for &next in &self.graph.successors[node] {
            match self.order[next] {
                None => earliest = earliest.min(self.visit(next)),
                Some(other) if self.component[next].is_none() => earliest = earliest.min(other),
                Some(_) => {}
            }
        }
        if earliest == order {
            for member in self.stack.drain(depth..) {
                self.component[member] = Some(node);
            }
        }
        earliest
    }
}

#[cfg(test)]
mod tests {
    use super::Graph;

    #[test]
    fn finds_cycles_and_reachable_nodes() {
        let mut graph = Graph::new(5);
        for (from, to) in [(0, 1), (1, 2), (2, 1), (2, 3), (4, 4)] {
            graph.add(from, to);
        }
        assert_eq!(graph.on_cycle(), [false, true, true, false, true]);
        assert_eq!(graph.reach(|node| node == 2), [false, true, true, true, false]);
    }
}
