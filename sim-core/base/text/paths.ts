// Paths as the core keeps them: forward slashes, whichever platform wrote or reads them.

export function isAbsolutePath(path: string): boolean {
  return /^([a-z]:)?[\\/]/i.test(path);
}

export function normalizePath(path: string): string {
  const slashed = path.replaceAll('\\', '/');
  // Two slashes begin a Windows network path.
  const root = /^(\/\/(?!\/)|([a-z]:)?\/)/i.exec(slashed)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of slashed.slice(root.length).split('/')) {
    if (part === '' || part === '.') continue;
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else parts.push(part);
  }
  return root + parts.join('/') || '.';
}

/** Where `path` leads when it is written in `file`. */
export function pathBeside(file: string, path: string): string {
  if (isAbsolutePath(path)) return normalizePath(path);
  const slashed = file.replaceAll('\\', '/');
  return normalizePath(slashed.slice(0, slashed.lastIndexOf('/') + 1) + path);
}

/** The file's name without its folder and ending. */
export function stemOf(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return name.replace(/(?<=.)\.[^.]*$/, '');
}

export function hasScenarioEnding(path: string): boolean {
  return /\.(ya?ml|json)$/i.test(path);
}

/** `path` with the ending that `model` has. */
export function withEnding(path: string, model: string): string {
  const ending = /\.[^./\\]*$/;
  return path.replace(ending, '') + (ending.exec(model)?.[0] ?? '');
}
