/** For an element that has had to leave its group's worker, what sets its new worker's key apart. */
export const annexes = new WeakMap<Element, string>();
