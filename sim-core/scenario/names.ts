/** Numbers the names that come more than once, from the second on. */
export function numbered(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let count = 2; taken.has(free); count++) free = `${name} (${count})`;
    taken.add(free);
    return free;
  });
}

interface Named {
  name: string;
  file: string;
}

/** Scenarios that share a name are told apart by their files. */
export function distinctName({ name, file }: Named, all: readonly Named[]): string {
  return all.some((other) => other.name === name && other.file !== file) ? `${name} (${file})` : name;
}
