/**
 * The strongly connected components of a graph (Tarjan), each after those that it depends on.
 * Within one, nodes are in the order in which modules run, so the node that led into it is last.
 */
export function components<Node>(root: Node, edgesOf: (node: Node) => Node[]): Node[][] {
  const found: Node[][] = [];
  const finished: Node[] = [];
  /** When each node was reached, or `Infinity` once its component is known. */
  const reached = new Map<Node, number>();

  function visit(node: Node): number {
    const [index, mark] = [reached.size, finished.length];
    let earliest = index;
    reached.set(node, index);
    for (const next of edgesOf(node))
      earliest = Math.min(earliest, reached.get(next) ?? visit(next));
    finished.push(node);
    if (earliest === index) {
      const component = finished.splice(mark);
      for (const member of component) reached.set(member, Infinity);
      found.push(component);
    }
    return earliest;
  }
  visit(root);
  return found;
}
