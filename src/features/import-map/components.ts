/** Nodes that run as one, in the order in which modules run. */
export interface Component<Node> {
  /** The nodes that all lead to each other. The one that led into them is last. */
  members: Node[];
  /** The members, and the nodes of other components that run between the first and the last. */
  span: Node[];
}

/** The strongly connected components of a graph (Tarjan), each after those that it depends on. */
export function components<Node>(root: Node, edgesOf: (node: Node) => Node[]): Component<Node>[] {
  const found: Component<Node>[] = [];
  const order: Node[] = [];
  const unassigned: Node[] = [];
  /** When each node was reached, or `Infinity` once its component is known. */
  const reached = new Map<Node, number>();

  function visit(node: Node): number {
    const [index, mark] = [reached.size, unassigned.length];
    let earliest = index;
    reached.set(node, index);
    for (const next of edgesOf(node))
      earliest = Math.min(earliest, reached.get(next) ?? visit(next));
    order.push(node);
    unassigned.push(node);
    if (earliest === index) {
      const members = unassigned.splice(mark);
      for (const member of members) reached.set(member, Infinity);
      found.push({ members, span: order.slice(order.lastIndexOf(members[0]!)) });
    }
    return earliest;
  }
  visit(root);
  return found;
}
