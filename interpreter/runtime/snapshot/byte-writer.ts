/** The bytes of a snapshot: header, numbers and strings. */

import { crc32 } from "node:zlib";
import { limitExceeded } from "../meter.js";
import { CHECKSUM_AT, FORMAT_VERSION, HEADER_BYTES, MAGIC, Tag, VERSION_AT } from "./format.js";

const FIRST_CAPACITY = 1024;
const LONGEST_COUNT_BYTES = 5;

export class ByteWriter {
  private buffer: Buffer = Buffer.allocUnsafe(FIRST_CAPACITY);
  private at = HEADER_BYTES;
  private readonly strings = new Map<string, number>();

  constructor(private readonly limit: number) {}

  byte(value: number): void {
    this.makeRoom(1);
    this.buffer[this.at++] = value;
  }

  /** Seven bits to a byte, lowest first; the top bit says that more follow. */
  count(value: number): void {
    this.makeRoom(LONGEST_COUNT_BYTES);
    let rest = value;
    while (rest > 0x7f) {
      this.buffer[this.at++] = (rest & 0x7f) | 0x80;
      rest >>>= 7;
    }
    this.buffer[this.at++] = rest;
  }

  number(value: number): void {
    if (Object.is(value >>> 0, value)) {
      this.byte(Tag.natural);
      this.count(value);
      return;
    }

    this.byte(Tag.float);
    this.makeRoom(8);
    this.at = this.buffer.writeDoubleLE(value, this.at);
  }

  string(text: string): void {
    this.checkSize(text.length);
    const earlier = this.strings.get(text);
    if (earlier !== undefined) {
      this.byte(Tag.earlierString);
      this.count(earlier);
      return;
    }
    this.strings.set(text, this.strings.size);

    // UTF-8 cannot hold half of a surrogate pair.
    const encoding = text.isWellFormed() ? "utf8" : "utf16le";
    const length = Buffer.byteLength(text, encoding);
    this.byte(encoding === "utf8" ? Tag.utf8 : Tag.utf16);
    this.count(length);
    this.checkSize(this.at + length);
    this.makeRoom(length);
    this.at += this.buffer.write(text, this.at, encoding);
  }

  finish(): Uint8Array {
    this.checkSize(this.at);
    const bytes = this.buffer.subarray(0, this.at);
    bytes.write(MAGIC, "latin1");
    bytes.writeUInt16LE(FORMAT_VERSION, VERSION_AT);
    bytes.writeUInt32LE(crc32(bytes.subarray(HEADER_BYTES)), CHECKSUM_AT);

    // A copy, because the buffer may be a slice of Node's pool, which holds other data too.
    return new Uint8Array(bytes);
  }

  private checkSize(size: number): void {
    if (size > this.limit) {
      throw limitExceeded("stateBytes", this.limit);
    }
  }

  private makeRoom(bytes: number): void {
    if (this.at + bytes <= this.buffer.length) {
      return;
    }

    this.checkSize(this.at);
    const larger = Buffer.allocUnsafe(Math.max(this.at + bytes, this.buffer.length * 2));
    this.buffer.copy(larger, 0, 0, this.at);
    this.buffer = larger;
  }
}
