import { join } from 'node:path';
import ts from 'typescript';
import { packageRoot } from '../node/package-root.ts';

/** Compiles `files` as the package at `root` compiles its own, with 'dyno08' standing for its library. */
export function compile(files: string[], root = packageRoot): ts.Program {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  return ts.createProgram(files, { ...options, paths: { dyno08: [join(root, 'app/library/index.ts')] } });
}

const resolved = (checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

function exportsOf(program: ts.Program, file: string): Map<string, ts.Symbol> {
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(file);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`${file} is no module`);
  return new Map(checker.getExportsOfModule(module).map((each) => [each.name, resolved(checker, each)]));
}

/** The declarations that the exports of the declaration file `entry` reach within `folder`, as one file. */
export function flatten(entry: string, folder: string): string {
  const program = compile([entry]);
  const checker = program.getTypeChecker();
  const exported = exportsOf(program, entry);
  const reached = new Set(exported.values());
  const imports = new Set<string>();
  const statements: string[] = [];
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const from = symbol?.declarations?.map((each) => ts.findAncestor(each, ts.isImportDeclaration))[0];
    if (from && !/^['"]\./.test(from.moduleSpecifier.getText())) imports.add(from.getText());
    else if (symbol) reached.add(resolved(checker, symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) {
    for (const declaration of symbol.declarations ?? []) {
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      if (!ts.isSourceFile(statement.parent) || !join(statement.parent.fileName).startsWith(folder)) continue;
      statements.push(statement.getText().replace(/^export /, ''));
      visit(statement);
    }
  }
  return `${[...imports, ...statements, `export { ${[...exported.keys()].join(', ')} };`].join('\n')}\n`;
}

/** Who makes a value: a program may read what the library makes, and the library must take what a program makes. */
type Maker = 'library' | 'program' | 'either';
const OPPOSITE = { library: 'program', program: 'library', either: 'either' } as const;

const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);
const isStructured = (type: ts.Type): boolean =>
  (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0;
const isReference = (type: ts.Type): type is ts.TypeReference =>
  ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0;
const isOptional = (property: ts.Symbol): boolean => (property.flags & ts.SymbolFlags.Optional) !== 0;
const isReadonly = ({ valueDeclaration }: ts.Symbol): boolean =>
  valueDeclaration !== undefined &&
  (ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Readonly) !== 0;

/**
 * Finds what would keep a program from compiling. Assignability will not do: it overlooks the loss of an optional
 * member, and it refuses a new field or a new kind of event.
 */
class Comparison {
  private readonly underWay: [ts.Type, ts.Type][] = [];

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly released: ts.SourceFile | undefined,
  ) {}

  types(old: ts.Type, now: ts.Type, path: string, maker: Maker): string[] {
    if (old === now || this.underWay.some(([a, b]) => a === old && b === now)) return [];
    const { checker } = this;
    this.underWay.push([old, now]);
    const breaks = membersOf(old).flatMap((member) => {
      const lost = [`${path} can no longer be ${checker.typeToString(member)}`];
      if (member.isTypeParameter() || now.flags & ts.TypeFlags.Unknown) return [];
      if (!isStructured(member)) return checker.isTypeAssignableTo(member, now) ? [] : lost;
      const tries = membersOf(now)
        .filter(isStructured)
        .map((each) => this.structures(member, each, path, maker));
      return tries.sort((a, b) => a.length - b.length)[0] ?? lost;
    });
    this.underWay.pop();
    if (maker !== 'library') return breaks;
    const sortOf = (type: ts.Type): string =>
      isStructured(type) ? 'an object' : checker.typeToString(checker.getBaseTypeOfLiteralType(type));
    const known = membersOf(old).map(sortOf);
    const gained = membersOf(now)
      .map(sortOf)
      .filter((sort) => !known.includes(sort));
    return [...breaks, ...gained.map((sort) => `${path} can now be ${sort}`)];
  }

  private structures(old: ts.Type, now: ts.Type, path: string, maker: Maker): string[] {
    const { checker } = this;
    if (old === now) return [];
    // An array, a promise, an observable: only its arguments are ours.
    if (isReference(old) && !this.isReleased(old.symbol)) {
      const mayBeReadonly = maker !== 'library' && checker.isArrayType(old) && checker.isArrayType(now);
      const same = isReference(now) && now.target === old.target;
      if (!same && !(mayBeReadonly && now.symbol.name === 'ReadonlyArray'))
        return [`${path} is no longer ${checker.typeToString(old)}`];
      const [before, after] = [old, now].map((type) => checker.getTypeArguments(type as ts.TypeReference));
      return before.flatMap((each, i) => this.types(each, after[i], `${path}[]`, maker));
    }
    // A name with __@ is a symbol's, which no program can write.
    const [before, after] = [old, now].map((type) =>
      type.getProperties().filter(({ name }) => !name.startsWith('__@')),
    );
    const demanded = after.filter((each) => !isOptional(each) && !old.getProperty(each.name));
    return [
      ...before.flatMap((each) =>
        this.properties(each, now.getProperty(each.name), `${path}.${each.name}`, maker),
      ),
      ...(maker === 'program' ? demanded.map(({ name }) => `${path}.${name} is now required`) : []),
      ...checker.getIndexInfosOfType(old).flatMap(({ keyType, type }) => {
        const kept = checker.getIndexInfosOfType(now).find((each) => each.keyType === keyType);
        return kept ? this.types(type, kept.type, `${path}.*`, maker) : [`${path}.* is gone`];
      }),
      ...[ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) =>
        checker.getSignaturesOfType(old, kind).flatMap((signature) => {
          const tries = checker
            .getSignaturesOfType(now, kind)
            .map((each) => this.signatures(signature, each, path, maker));
          return tries.sort((a, b) => a.length - b.length)[0] ?? [`${path} can no longer be called`];
        }),
      ),
    ];
  }

  private properties(old: ts.Symbol, now: ts.Symbol | undefined, path: string, maker: Maker): string[] {
    if (!now) return [`${path} is gone`];
    if (isReadonly(now) && !isReadonly(old)) return [`${path} is now read-only`];
    return this.types(this.checker.getTypeOfSymbol(old), this.checker.getTypeOfSymbol(now), path, maker);
  }

  private signatures(old: ts.Signature, now: ts.Signature, path: string, maker: Maker): string[] {
    const demanded = now.parameters
      .slice(old.parameters.length)
      .filter((each) => !this.checker.isOptionalParameter(each.valueDeclaration as ts.ParameterDeclaration));
    const returned = old.getReturnType();
    return [
      ...old.parameters.flatMap((each, i) =>
        i < now.parameters.length
          ? this.types(
              old.getTypeParameterAtPosition(i),
              now.getTypeParameterAtPosition(i),
              `${path}(${each.name})`,
              OPPOSITE[maker],
            )
          : [`${path}(${each.name}) is gone`],
      ),
      ...(maker === 'library' ? demanded.map(({ name }) => `${path}(${name}) is now required`) : []),
      ...(maker !== 'program' && returned.flags & ts.TypeFlags.Void
        ? []
        : this.types(returned, now.getReturnType(), `${path}()`, maker)),
    ];
  }

  private isReleased(symbol: ts.Symbol | undefined): boolean {
    return symbol?.declarations?.[0]?.getSourceFile() === this.released;
  }
}

/** How the module `current` breaks with the module `released`, in sentences. `program` holds both. */
export function breaksBetween(program: ts.Program, released: string, current: string): string[] {
  const checker = program.getTypeChecker();
  const comparison = new Comparison(checker, program.getSourceFile(released));
  const exported = exportsOf(program, current);
  const breaks = [...exportsOf(program, released)].flatMap(([name, old]) => {
    const now = exported.get(name);
    const isValue = (old.flags & ts.SymbolFlags.Value) !== 0;
    if (!now || (isValue && !(now.flags & ts.SymbolFlags.Value))) return [`${name} is gone`];
    return isValue
      ? comparison.types(checker.getTypeOfSymbol(old), checker.getTypeOfSymbol(now), name, 'library')
      : comparison.types(
          checker.getDeclaredTypeOfSymbol(old),
          checker.getDeclaredTypeOfSymbol(now),
          name,
          'either',
        );
  });
  return [...new Set(breaks)];
}
