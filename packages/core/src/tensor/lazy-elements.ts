// Deep comparisons read only own enumerable properties, and defining an accessor on each tensor would cost a tenth
// of a tiny operation. A proxy is much cheaper to make, and defines that accessor when something first looks at it.

/** A tensor, as far as this file needs it. */
interface Readable {
  data(): ArrayLike<number | bigint> & Record<number, number | bigint>;
}

class Elements {
  readonly #owner: Readable;

  constructor(owner: Readable) {
    this.#owner = owner;
  }

  /** Gives `elements` its accessor. It stays on the target, where the diff of a failed assertion looks for it. */
  static reveal(elements: Elements): Elements {
    if (Object.hasOwn(elements, "values")) return elements;
    return Object.defineProperty(elements, "values", { enumerable: true, get: () => elements.#read() });
  }

  #read(): unknown {
    const values = this.#owner.data();
    // Node compares typed arrays by their bytes, which differ between one NaN and another.
    for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) values[at] = Number.NaN;
    return values;
  }
}

const REVEALING: ProxyHandler<Elements> = {
  get: (target, key) => Reflect.get(Elements.reveal(target), key),
  has: (target, key) => Reflect.has(Elements.reveal(target), key),
  ownKeys: (target) => Reflect.ownKeys(Elements.reveal(target)),
  getOwnPropertyDescriptor: (target, key) => Reflect.getOwnPropertyDescriptor(Elements.reveal(target), key),
  preventExtensions: (target) => Reflect.preventExtensions(Elements.reveal(target)),
};

/** An object whose one property, `values`, is a copy of the elements that `owner` has when it is read. */
export function lazyElements(owner: Readable): object {
  return new Proxy(new Elements(owner), REVEALING);
}
