import { appendElement, codeUnitAt, elementAt, setElement, shortenArray } from "solder:intrinsics";
import {
  afterCharacter,
  foldedAt,
  hasFlag,
  holdsAt,
  longAt,
  matchCharacter,
  splitsCharacter,
} from "./characters.js";
import type { CompiledPattern } from "./compile.js";
import {
  AT_START,
  BACKWARD,
  CHECK_PROGRESS,
  CLEAR,
  COUNT,
  CUT,
  FAIL,
  FIRST_INSTRUCTION,
  FORK,
  JUMP,
  JUMP_BACK,
  LONG_SET,
  LOOK,
  MULTILINE,
  REFERENCE,
  REGISTER_COUNT_AT,
  SAVE,
  SPAN,
  SUCCEED,
} from "./instructions.js";

// The trail lies in the heap, so matching never recurses. Each entry is two numbers: one of these kinds with
// an instruction or register above it, and a value.

/** Where to resume, and at which position. */
const CHOICE = 0;
/** The same, for the start of a lookaround. */
const BARRIER = 1;
/** The instruction after a span, and where the span ends. Its LIMIT lies just below. */
const SPAN_END = 2;
/** The shortest end of a span. */
const LIMIT = 3;
/** A register, and what it held. */
const UNDO = 4;
const KIND_BITS = 3;
const KIND_MASK = 7;

const FAILED = -1;

/** A backtracking search of one text. */
export class Matcher {
  declare readonly code: string;
  declare readonly foldsCase: boolean;
  declare readonly text: string;
  /** After a match they begin with the start and the end of each group, or -1. */
  declare readonly registers: number[];
  declare readonly trail: number[];
  declare position: number;

  constructor({ code, foldsCase }: CompiledPattern, text: string) {
    const registers: number[] = [];
    for (let left = codeUnitAt(code, REGISTER_COUNT_AT); left > 0; left--) appendElement(registers, -1);
    this.code = code;
    this.foldsCase = foldsCase;
    this.text = text;
    this.registers = registers;
    this.trail = [];
    this.position = 0;
  }

  get start(): number {
    return elementAt(this.registers, 0);
  }

  get end(): number {
    return elementAt(this.registers, 1);
  }

  /** Looks for a match from a position in the text on or, if it is sticky, only there. */
  find(from: number, isSticky: boolean): boolean {
    const { code, text, registers } = this;
    for (let index = 0; index < registers.length; index++) setElement(registers, index, -1);
    const isAnchored = codeUnitAt(code, FIRST_INSTRUCTION) === AT_START && !hasFlag(code, MULTILINE);
    const last = isSticky || isAnchored ? from : text.length;
    for (let start = splitsCharacter(code, text, from) ? from - 1 : from; start <= last; start++) {
      if (this.matchesAt(start | 0)) return true;
    }
    return false;
  }

  matchesAt(start: number): boolean {
    this.position = start;
    let at = FIRST_INSTRUCTION;
    while (codeUnitAt(this.code, at) !== SUCCEED) {
      at = this.step(at) | 0;
      if (at < 0) at = this.backtrack();
      if (at < 0) return false;
    }
    setElement(this.registers, 0, start);
    setElement(this.registers, 1, this.position);
    shortenArray(this.trail, 0);
    return true;
  }

  /** Carries out an instruction, and gives the next one. */
  step(at: number): number {
    const { code, text, position } = this;
    const instruction = codeUnitAt(code, at) & ~BACKWARD;
    if (instruction <= LONG_SET) {
      return this.moveTo(matchCharacter(code, at, text, position)) ? afterCharacter(code, at) : FAILED;
    }
    // SUCCEED comes last, so there is a unit to read.
    const operand = codeUnitAt(code, at + 1);
    switch (instruction) {
      case SPAN:
        return this.span(at);
      case REFERENCE:
        return this.repeatGroup(operand, codeUnitAt(code, at) >= BACKWARD) ? at + 2 : FAILED;
      case FORK:
      case LOOK:
        this.push(instruction === FORK ? CHOICE : BARRIER, at + 2 + operand, position);
        return at + 2;
      case JUMP:
        return at + 2 + operand;
      case JUMP_BACK:
        return at + 2 - operand;
      case SAVE:
        this.assign(operand, position);
        return at + 2;
      case CLEAR:
        for (let index = codeUnitAt(code, at + 2) - 1; index >= 0; index--) this.assign(operand + index, -1);
        return at + 3;
      case COUNT:
        return this.countRound(at, operand);
      case CHECK_PROGRESS: {
        const isOptional = elementAt(this.registers, operand) >= longAt(code, at + 2);
        return isOptional && elementAt(this.registers, operand + 1) === position ? FAILED : at + 4;
      }
      case CUT:
        this.cut();
        return at + 1;
      case FAIL:
        return FAILED;
      default:
        return holdsAt(code, instruction, text, position) ? at + 1 : FAILED;
    }
  }

  moveTo(position: number): boolean {
    this.position = position;
    return position >= 0;
  }

  push(kind: number, subject: number, value: number): void {
    appendElement(this.trail, (subject << KIND_BITS) | kind);
    appendElement(this.trail, value);
  }

  assign(register: number, value: number): void {
    const old = elementAt(this.registers, register);
    if (old === value) return;
    this.push(UNDO, register, old);
    setElement(this.registers, register, value);
  }

  span(at: number): number {
    const { code, text } = this;
    const min = longAt(code, at + 1);
    const max = longAt(code, at + 3);
    let end = this.position;
    let limit = end;
    for (let count = 0; count < max; count++) {
      const next = matchCharacter(code, at + 5, text, end);
      if (next < 0 && count < min) return FAILED;
      if (next < 0) break;
      end = next;
      if (count < min) limit = end;
    }
    const after = afterCharacter(code, at + 5);
    this.position = end;
    if (end !== limit) {
      this.push(LIMIT, 0, limit);
      this.push(SPAN_END, after, end);
    }
    return after;
  }

  countRound(at: number, register: number): number {
    const { code } = this;
    const round = (elementAt(this.registers, register) + 1) | 0;
    const body = at + 8;
    const exit = body + codeUnitAt(code, at + 6);
    if (round >= longAt(code, at + 4)) return exit;
    this.assign(register, round);
    if (round < longAt(code, at + 2)) return body;
    const isLazy = codeUnitAt(code, at + 7) === 1;
    this.push(CHOICE, isLazy ? body : exit, this.position);
    return isLazy ? exit : body;
  }

  repeatGroup(group: number, isBackward: boolean): boolean {
    const { code, text, position } = this;
    const from = elementAt(this.registers, group * 2);
    const to = elementAt(this.registers, group * 2 + 1);
    if (from < 0 || to <= from) return !splitsCharacter(code, text, position);
    const length = to - from;
    const start = isBackward ? position - length : position;
    if (start < 0 || start + length > text.length) return false;
    for (let index = 0; index < length; index++) {
      if (codeUnitAt(text, from + index) === codeUnitAt(text, start + index)) continue;
      if (!this.foldsCase) return false;
      if (foldedAt(code, text, (from + index) | 0) !== foldedAt(code, text, (start + index) | 0))
        return false;
    }
    this.position = (isBackward ? start : start + length) | 0;
    return !splitsCharacter(code, text, this.position);
  }

  /** What a lookaround has captured must still be undone if the match fails later. */
  cut(): void {
    const { trail } = this;
    let kept = trail.length - 2;
    while ((elementAt(trail, kept) & KIND_MASK) !== BARRIER) kept = (kept - 2) | 0;
    this.position = elementAt(trail, kept + 1);
    for (let entry = kept + 2; entry < trail.length; entry += 2) {
      if ((elementAt(trail, entry) & KIND_MASK) !== UNDO) continue;
      setElement(trail, kept, elementAt(trail, entry));
      setElement(trail, kept + 1, elementAt(trail, entry + 1));
      kept = (kept + 2) | 0;
    }
    shortenArray(trail, kept);
  }

  /** Goes back to the latest choice, and gives its instruction. */
  backtrack(): number {
    const { trail } = this;
    for (let top = trail.length - 2; top >= 0; top -= 2) {
      const kind = elementAt(trail, top) & KIND_MASK;
      const subject = elementAt(trail, top) >> KIND_BITS;
      const value = elementAt(trail, top + 1);
      shortenArray(trail, top);
      if (kind === UNDO) setElement(this.registers, subject, value);
      if (kind >= LIMIT) continue;
      this.position = value;
      if (kind === SPAN_END) this.shortenSpan(subject, elementAt(trail, top - 1));
      return subject;
    }
    return FAILED;
  }

  shortenSpan(after: number, limit: number): void {
    const step = limit < this.position ? -1 : 1;
    let end = (this.position + step) | 0;
    if (splitsCharacter(this.code, this.text, end)) end = (end + step) | 0;
    this.position = end;
    if (end !== limit) this.push(SPAN_END, after, end);
  }
}
