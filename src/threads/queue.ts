interface Link<T> {
  item: T;
  previous?: Link<T>;
  next?: Link<T>;
}

/** First in, first out, in constant time: `Array#shift` copies a long array on every call. */
export class Queue<T> {
  readonly #links = new Map<T, Link<T>>();
  #head?: Link<T>;
  #tail?: Link<T>;

  get size(): number {
    return this.#links.size;
  }

  get first(): T | undefined {
    return this.#head?.item;
  }

  push(item: T): void {
    const link = { item, previous: this.#tail };
    if (this.#tail) this.#tail.next = link;
    else this.#head = link;
    this.#tail = link;
    this.#links.set(item, link);
  }

  shift(): T | undefined {
    const item = this.first;
    if (item !== undefined) this.delete(item);
    return item;
  }

  delete(item: T): boolean {
    const link = this.#links.get(item);
    if (!link) return false;
    if (link.previous) link.previous.next = link.next;
    else this.#head = link.next;
    if (link.next) link.next.previous = link.previous;
    else this.#tail = link.previous;
    return this.#links.delete(item);
  }
}
