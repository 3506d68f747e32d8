// Unpacks the tables that `packed.rs` writes.

import { byId } from "./dom.js";

/** @import { About } from "./atlas.js" */
/**
 * @typedef {{name: string, label: string, is_count: boolean, decimals: number, texts: string[] | null,
 *   length: number, size: number}} ColumnHead
 * @typedef {ColumnHead & {bytes: Uint8Array, values?: Float64Array}} Column
 */

/** Null becomes NaN. @param {Column} column */
function unpack({ bytes, length, decimals }) {
  const values = new Float64Array(length);
  const scale = 10 ** decimals;
  for (let row = 0, at = 0, last = 0; row < length; row++) {
    let code = bytes[at] & 127;
    for (let weight = 128; bytes[at++] > 127; weight *= 128) code += (bytes[at] & 127) * weight;
    if (code > 0) last += code & 1 ? (code - 1) / 2 : -code / 2;
    values[row] = code > 0 ? last / scale : Number.NaN;
  }
  return values;
}

/** A column is unpacked when it is first read. */
export class Table {
  /** @param {string} name @param {number} rows @param {Column[]} columns */
  constructor(name, rows, columns) {
    this.name = name;
    this.rows = rows;
    this.columns = new Map(columns.map((column) => [column.name, column]));
  }

  /** For text, these are places in `texts`. @param {string} name */
  values(name) {
    const column = this.columns.get(name);
    if (!column) return new Float64Array(0);
    column.values ??= unpack(column);
    return column.values;
  }

  /** @param {string} name */
  texts(name) {
    return this.columns.get(name)?.texts ?? [];
  }
}

/** One row of a table. What it lacks reads as NaN or as empty. */
export class Site {
  /** @param {Table} table @param {number} row */
  constructor(table, row) {
    this.table = table;
    this.row = row;
  }

  /** Lets a site stand where a whole road can. */
  get rows() {
    return [this.row];
  }

  /** @param {string} name */
  number(name) {
    return this.table.values(name)[this.row] ?? Number.NaN;
  }

  /** @param {string} name */
  has(name) {
    return !Number.isNaN(this.number(name));
  }

  /** @param {string} name */
  text(name) {
    return this.table.texts(name)[this.number(name)] ?? "";
  }

  /** The items of a comma-separated field. @param {string} name */
  items(name) {
    return this.text(name).split(",").filter(Boolean);
  }
}

/** @param {string} id @returns {Promise<{about: About, tables: Table[]}>} */
export async function readBlock(id) {
  const packed = atob(byId(id).textContent ?? "");
  const zipped = new Uint8Array(packed.length);
  for (let at = 0; at < packed.length; at++) zipped[at] = packed.charCodeAt(at);
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let end = bytes.indexOf(10) + 1;
  /** @type {{about: About, tables: {name: string, rows: number, columns: ColumnHead[]}[]}} */
  const head = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  /** @param {ColumnHead} column */
  const withBytes = (column) => {
    end += column.size;
    return { ...column, bytes: bytes.subarray(end - column.size, end) };
  };
  const tables = head.tables.map(({ name, rows, columns }) => new Table(name, rows, columns.map(withBytes)));
  return { about: head.about, tables };
}
