import { InputError } from "../../errors.ts";
import { listed, printable } from "../wording.ts";
import { requireAll } from "./columns.ts";
import { simplified } from "./header.ts";
import { type Recognised, recognise } from "./recognition.ts";
import { noSuchColumn, type Table } from "./table.ts";
import { scaleOf } from "./units.ts";
import type { Quantity } from "./vocabulary.ts";

/** An account lists every column of any usual file. */
const LONGEST_ACCOUNT = 150;

/** A table's columns by what they mean, in our units. It keeps account of which were taken, and of what was assumed. */
export class Quantities {
  readonly origin: string;
  readonly rowCount: number;
  private readonly table: Table;
  private readonly recognised: Recognised[];
  private readonly stored = new Map<string, Float64Array>();
  private readonly taken = new Map<string, string>();
  private readonly assumptions: string[] = [];

  constructor(table: Table) {
    this.table = table;
    this.origin = table.origin;
    this.rowCount = table.rowCount;
    const names = table.names.map(simplified);
    // cogwheel's l1 and l2 are tides; a lone L1 is a detector.
    const candidates = table.names.filter((_, index) => names[index] !== "l1" || names.includes("l2"));
    this.recognised = candidates.flatMap((name) => recognise(name) ?? []);
    const columns = this.recognised.map(({ column }) => column);
    for (const [index, values] of (table.severalNumbers?.(columns) ?? []).entries())
      this.stored.set(columns[index], values);
  }

  /** Whether the table has all of these. A column with no values counts as absent. */
  has(...quantities: Quantity[]): boolean {
    return quantities.every((quantity) => this.find(quantity));
  }

  /** Refuses a column with a value that is missing, or that fails `holds`. */
  take(quantity: Quantity, holds: (value: number) => boolean = () => true): Float64Array | undefined {
    const found = this.find(quantity);
    if (!found) return undefined;
    const column = printable(found.column);
    if (found.inverse) {
      const { inverse } = found;
      requireAll(this.valuesOf(found.column), column, (value) => Number.isFinite(inverse(value)), this.origin);
    }
    const values = this.takeAsItIs(quantity);
    requireAll(values, column, Number.isFinite, this.origin);
    if (found.dimension !== "angle") requireAll(values, column, holds, this.origin);
    else
      requireAll(
        values,
        `${column}, in radians,`,
        holds,
        this.origin,
        `If it is in degrees, name it "${column} (deg)".`,
      );
    return values;
  }

  /** For a quantity that the table is known to have. */
  require(quantity: Quantity, holds?: (value: number) => boolean): Float64Array {
    const values = this.take(quantity, holds);
    if (values) return values;
    throw this.lacks(quantity);
  }

  takeAsItIs(quantity: Quantity): Float64Array | undefined {
    const found = this.find(quantity);
    if (!found) return undefined;
    const { column, dimension } = found;
    const unit = this.remarksOn(found).find((remark) => scaleOf([remark], dimension, column, this.origin) !== 1);
    const frame = dimension === "mass" && !quantity.endsWith("_source") ? " (detector frame)" : "";
    const meaning = `${quantity}${frame}${unit ? ` (converted from ${printable(unit)})` : ""}`;
    this.taken.set(column, column === quantity ? meaning : `${printable(column)} as ${meaning}`);
    return this.peek(quantity);
  }

  /** The values, for a reader that has yet to decide whether to take them. */
  peek(quantity: Quantity): Float64Array | undefined {
    const found = this.find(quantity);
    if (!found) return undefined;
    const { column, dimension, inverse } = found;
    const scale = scaleOf(this.remarksOn(found), dimension, column, this.origin);
    const values = inverse ? this.valuesOf(column).map(inverse) : this.valuesOf(column);
    // A cosine has no unit, whatever that of its angle.
    return scale === 1 || (inverse && dimension === "angle") ? values : values.map((value) => value * scale);
  }

  /** For what a reader can do without: a column with gaps is passed over. */
  takeIfWhole(quantity: Quantity): Float64Array | undefined {
    return this.peek(quantity)?.every(Number.isFinite) ? this.take(quantity) : undefined;
  }

  lacks(wanted: string): InputError {
    return noSuchColumn(this.table, wanted);
  }

  /** Notes, as a sentence, something that the table left open. */
  assume(sentence: string): void {
    this.assumptions.push(sentence);
  }

  /** Sentences that say which column was taken for what, which were ignored, and what was assumed. */
  account(): string[] {
    const { names } = this.table;
    const taken = names.flatMap((name) => this.taken.get(name) ?? []);
    const ignored = names.filter((name) => name !== "" && !this.taken.has(name));
    return [
      `Columns taken: ${taken.join(", ")}.`,
      `Columns ignored: ${listed(ignored, LONGEST_ACCOUNT)}.`,
      ...this.assumptions,
    ];
  }

  private remarksOn({ column, dimension, remarks }: Recognised): string[] {
    const stated = this.table.unitOf?.(column, dimension);
    return stated ? [...remarks, stated] : remarks;
  }

  private valuesOf(column: string): Float64Array {
    const values = this.stored.get(column) ?? this.table.numbers(column);
    this.stored.set(column, values);
    return values;
  }

  private find(quantity: Quantity): Recognised | undefined {
    const all = this.recognised.filter((one) => one.quantity === quantity).sort((a, b) => a.rank - b.rank);
    const best = all.find(({ column }) => !this.valuesOf(column).every(Number.isNaN));
    const rivals = all.filter(({ rank }) => rank === best?.rank);
    const plain = rivals.filter(({ remarks }) => remarks.length === 0);
    const exact = rivals.filter(({ column }) => column === quantity);
    const chosen = [rivals, plain, exact].find(({ length }) => length === 1)?.[0];
    if (chosen || !best) return chosen;
    const names = listed(rivals.map(({ column }) => column));
    throw new InputError(`${this.origin}: several columns could be ${quantity} (${names}). Keep one.`);
  }
}
