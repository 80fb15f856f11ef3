import type { DataType } from '../firmware.ts';
import { AT, TAG } from './dwarf-constants.ts';
import { follow, numberOf, type DebugInfo, type Entry } from './dwarf-entries.ts';

// SDCC (seen in 4.2) can give a `volatile` or `const` integer the wrong sign. Once a file's first integer of
// some width has been a qualified one, later qualified integers of that width all point at its base type,
// and so may a plain one that follows them. The compiler still makes one qualifier entry for each distinct
// type, so a second `volatile` on one base type shows that the two differ.

export interface SignRepair {
  opposite: boolean;
  certain: boolean;
}

interface Use {
  entry: Entry;
  /** Empty for a plain use. */
  qualifiers: string;
  stage: Stage;
}

/** When the compiler makes an entry. Those of local variables are not in the order in which they were made. */
enum Stage {
  Signature,
  File,
  Local,
}

function usesOfBaseTypes(info: DebugInfo): Map<Entry, Use[]> {
  const uses = new Map<Entry, Use[]>();
  function visit(siblings: Entry[], outer: Stage): void {
    const lastParameter = siblings.findLastIndex(({ tag }) => tag === TAG.parameter);
    for (const [index, entry] of siblings.entries()) {
      const stage = entry.tag === TAG.subprogram || index <= lastParameter ? Stage.Signature : outer;
      const base = follow(info, entry, AT.type);
      if (base?.tag === TAG.base) {
        const next = siblings.at(index + 1);
        const alsoConst = next?.tag === TAG.const && follow(info, next, AT.type) === entry;
        const qualifiers =
          entry.tag === TAG.volatile || entry.tag === TAG.const ? `${entry.tag} ${alsoConst}` : '';
        if (!uses.has(base)) uses.set(base, []);
        uses.get(base)?.push({ entry, qualifiers, stage });
      }
      visit(entry.children, entry.tag === TAG.subprogram ? Stage.Local : stage);
    }
  }
  visit(info.roots, Stage.File);
  return uses;
}

/** By the entry that refers to the base type. */
export function findSignRepairs(info: DebugInfo): Map<Entry, SignRepair> {
  const repairs = new Map<Entry, SignRepair>();
  for (const [base, listed] of usesOfBaseTypes(info)) {
    const uses = listed.toSorted((a, b) => a.stage - b.stage);
    const qualified = uses.filter(({ qualifiers }) => qualifiers);
    const repeats = new Set(qualified.map(({ qualifiers }) => qualifiers)).size < qualified.length;
    // A base type that was made for a plain variable is sound.
    if (!repeats && !uses[0].qualifiers) continue;
    const ordered = !qualified.some(({ stage }) => stage === Stage.Local);
    const seen = new Set<string>();
    let latest: SignRepair = { opposite: false, certain: ordered || qualified.length === 1 };
    for (const { entry, qualifiers } of uses) {
      if (qualifiers && seen.size > 0) {
        // `short` and `int` are distinct to the compiler, so 16-bit types may differ in that alone.
        const certain =
          ordered && qualifiers === qualified[0].qualifiers && numberOf(base, AT.byteSize) !== 2;
        latest = { opposite: seen.has(qualifiers), certain };
      }
      if (qualifiers) seen.add(qualifiers);
      if (seen.size > 0) repairs.set(entry, latest);
    }
  }
  return repairs;
}

export function repairSign(type: DataType | undefined, repair: SignRepair | undefined): DataType | undefined {
  if (!repair || type?.kind !== 'scalar' || (type.encoding !== 'signed' && type.encoding !== 'unsigned'))
    return type;
  const encoding = (type.encoding === 'signed') === repair.opposite ? 'unsigned' : 'signed';
  return repair.certain ? { ...type, encoding } : { ...type, encoding, assumed: 'sign' };
}
