/** Returns a function that gives each element its own value, made when it is first asked for. */
export function perElement<Value>(create: () => Value): (element: Element) => Value {
  const values = new WeakMap<Element, Value>();
  return (element) => {
    if (!values.has(element)) values.set(element, create());
    return values.get(element)!;
  };
}
