const MAX_KEPT = 16;

/** `make`, with its last few results kept. */
export function remembering<Key, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const kept = new Map<Key, Made>();
  return (key) => {
    let made = kept.get(key);
    if (made === undefined) {
      if (kept.size >= MAX_KEPT) kept.clear();
      kept.set(key, (made = make(key)));
    }
    return made;
  };
}
