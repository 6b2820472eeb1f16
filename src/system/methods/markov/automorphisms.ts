/** A directed graph with coloured nodes and labelled edges, in which to look for parts that can change places. */
export class LabelledGraph {
  readonly #kinds: string[] = [];
  /** Edges out have their label, and edges in its complement. */
  readonly #edges: (readonly [label: number, node: number])[][] = [];
  #colours: number[] = [];

  addNode(kind: string): number {
    this.#edges.push([]);
    return this.#kinds.push(kind) - 1;
  }

  addEdge(from: number, to: number, label: number): void {
    this.#edges[from].push([label, to]);
    this.#edges[to].push([~label, from]);
  }

  /**
   * Families of parts, each a list of nodes, that can be put in any order without changing the graph. Only parts that
   * hang side by side from one node are found; those of earlier nodes come first.
   */
  families(): number[][][] {
    this.#colour();
    const found = new Map<string, number[][]>();
    for (const edges of this.#edges) {
      for (let siblings of this.#buckets(edges.filter(([label]) => label >= 0)).values()) {
        for (let round = 0; siblings.length > 1 && round < 8; round++) {
          const { family, rest } = this.#familyOf(siblings);
          const key = family
            .flat()
            .sort((a, b) => a - b)
            .join();
          if (family.length > 1 && !found.has(key)) found.set(key, family);
          siblings = rest;
        }
      }
    }
    return [...found.values()];
  }

  #colour(): void {
    const numbered = (keys: readonly string[]): number[] => {
      const known = new Map<string, number>();
      return keys.map((key) => known.get(key) ?? known.set(key, known.size).size - 1);
    };
    this.#colours = numbered(this.#kinds);
    for (let round = 0; round < 4; round++) {
      const colours = this.#colours;
      this.#colours = numbered(
        this.#edges.map((edges, node) => `${colours[node]} ${describe(edges, (other) => colours[other])}`),
      );
    }
  }

  #buckets(edges: readonly (readonly [number, number])[]): Map<string, number[]> {
    const buckets = new Map<string, number[]>();
    for (const [label, node] of edges) {
      const key = `${label} ${this.#colours[node]}`;
      if (!buckets.get(key)?.push(node)) buckets.set(key, [node]);
    }
    return buckets;
  }

  #familyOf([first, ...others]: readonly number[]): { family: number[][]; rest: number[] } {
    const [family, rest]: [number[][], number[]] = [[], []];
    const taken = new Set<number>();
    for (const other of others) {
      const swap = other === first ? undefined : this.#swap(first, other);
      if (swap && family.length === 0) family.push([...swap.keys()]);
      const part = swap?.size === family[0]?.length ? family[0]?.flatMap((node) => swap?.get(node) ?? []) : undefined;
      if (!part || part.length < family[0].length || part.some((node) => taken.has(node))) rest.push(other);
      else {
        family.push(part);
        for (const node of part) taken.add(node);
      }
    }
    return { family, rest };
  }

  /** The nodes on a's side of an exchange of a and b, with their partners, if that leaves the graph as it was. */
  #swap(a: number, b: number): Map<number, number> | undefined {
    const [side, partners] = [
      new Map([[a, b]]),
      new Map([
        [a, b],
        [b, a],
      ]),
    ];
    for (const [own, partner] of side) {
      const theirs = this.#buckets(this.#edges[partner]);
      for (const [key, nodes] of this.#buckets(this.#edges[own])) {
        const [mine, others] = [new Set(nodes), new Set(theirs.get(key))];
        const [from, to] = [
          [...mine].filter((node) => !others.has(node) && !partners.has(node)),
          [...others].filter((node) => !mine.has(node) && !partners.has(node)),
        ];
        if (from.length !== to.length) return undefined;
        from.forEach((node, at) => {
          side.set(node, to[at]);
          partners.set(node, to[at]).set(to[at], node);
        });
      }
    }
    const fits = ([own, partner]: readonly [number, number]): boolean =>
      describe(this.#edges[own], (node) => partners.get(node) ?? node) ===
      describe(this.#edges[partner], (node) => node);
    return [...side].every(fits) ? side : undefined;
  }
}

const describe = (edges: readonly (readonly [number, number])[], nameOf: (node: number) => number): string =>
  edges
    .map(([label, node]) => `${label}:${nameOf(node)}`)
    .sort()
    .join();
