import { isComputed } from '../../kernel/program.js';
import type { Place, Program, Statement } from '../../kernel/program.js';
import { spanSize } from '../backend.js';
import { argumentSlot, neutralValues, spansSlot, Table } from '../cpu/table.js';
import { Arithmetic } from './arithmetic.js';
import { access, encodeModule, get, i32, ifElse, integer, loop, set, simd, v128, valueTypes } from './encoder.js';
import type { Code } from './encoder.js';

const [loadDouble, storeDouble, doubleLane] = [0x2b, 0x39, simd(0x21)];
const [leave, anyLane] = [0x0f, simd(0x53)];
/** Through 64 bits with a sign: the pointer to a neighbour behind the first array is negative until the index is added. */
const doubleToAddress = [0xfc, 0x06, 0xa7];

/** With `slots`, a filled table, its pointers become constants. */
export function generateWebAssembly(program: Program, shared: boolean, slots?: Float64Array): Uint8Array<ArrayBuffer> {
  return new Generator(program, slots).module(shared);
}

class Generator {
  private readonly locals: number[] = [];
  private readonly parameters = this.integers('table', 'first', 'last', 'results');
  private readonly cursor = this.integers('span', 'record', 'start', 'end', 'index', 'byte');
  private readonly table: Table;
  private readonly math: Arithmetic;
  private readonly doubles: Arithmetic;
  private readonly values: number[];
  private readonly pointers: Map<number, number>;
  private readonly totals: number[];
  /** Each lane's distance from the start of the span, and whether it lies inside. */
  private readonly distance: number;
  private readonly inside: number;
  private stores = 0;

  constructor(
    private readonly program: Program,
    private readonly slots?: Float64Array,
  ) {
    this.table = new Table(program);
    this.math = new Arithmetic(program.precision, program.vectorizable);
    this.doubles = new Arithmetic('f64', program.vectorizable);
    this.values = program.types.map((type) => this.local(this.math.typeOf(type)));
    this.pointers = new Map(this.table.pointers.map(({ slot }) => [slot, this.local(valueTypes.i32)]));
    this.totals = program.reductions.map(() => this.local(this.doubles.typeOf('real')));
    this.distance = this.local(this.math.typeOf('real'));
    this.inside = this.local(valueTypes.v128);
  }

  module(shared: boolean): Uint8Array<ArrayBuffer> {
    const { program, parameters, totals } = this;
    const body = [
      [...this.pointers].map(([slot, local]) => set(local, this.slot(slot), doubleToAddress)),
      this.block(program.preamble, false),
      program.reductions.map((kind, slot) => set(totals[slot], this.doubles.constant('real', neutralValues[kind]))),
      program.domain === 'cells'
        ? this.overCells()
        : loop(this.cursor.index, get(parameters.first), parameters.last, 1, this.element(false)),
      totals.map((_, slot) => [get(parameters.results), this.total(slot), access(storeDouble, 8 * slot)]),
    ];
    return encodeModule(Object.keys(parameters).length, this.locals, body, shared);
  }

  private local(type: number): number {
    return this.locals.push(type) - 1;
  }

  private integers<Name extends string>(...names: Name[]): Record<Name, number> {
    return Object.fromEntries(names.map((name) => [name, this.local(valueTypes.i32)])) as Record<Name, number>;
  }

  private slot(slot: number, beyond: Code = []): Code {
    return [get(this.parameters.table), beyond, access(loadDouble, 8 * slot)];
  }

  private spanEntry(position: number): Code {
    return [get(this.cursor.record), access(integer.load, 4 * position)];
  }

  private overCells(): Code {
    const { math, parameters, distance } = this;
    const { span, record, start, end, index } = this.cursor;
    const { lanes } = math;
    const fromStart = (local: number): Code => math.fromInteger([get(local), get(start), integer.subtract]);
    let body = [set(distance, fromStart(index)), this.element(false)];
    if (math.vector) {
      const laneNumbers = v128(math.single ? Float32Array.of(0, 1, 2, 3) : Float64Array.of(0, 1));
      const begun = math.compute('lessOrEqual', 'real', math.constant('real', 0), get(distance));
      const inside = math.compute('and', 'boolean', begun, math.compute('less', 'real', get(distance), fromStart(end)));
      const fits = [get(index), i32(lanes), integer.add, get(end), integer.lessOrEqual];
      const whole = [get(start), get(index), integer.lessOrEqual, fits, integer.and];
      body = [
        set(distance, math.compute('add', 'real', fromStart(index), laneNumbers)),
        ifElse(whole, this.wholeVector(), [set(this.inside, inside), this.element(true)]),
      ];
    }
    return loop(span, get(parameters.first), parameters.last, 1, [
      set(record, this.slot(spansSlot), doubleToAddress, get(span), i32(4 * spanSize), integer.multiply, integer.add),
      set(start, this.spanEntry(0)),
      set(end, this.spanEntry(1)),
      loop(index, [get(start), i32(-lanes), integer.and], end, lanes, body),
    ]);
  }

  private wholeVector(): Code {
    const { shortcut } = this.program;
    if (!shortcut) return this.element(false);
    const needed = [this.element(false, shortcut.test), get(this.values[shortcut.condition]), anyLane];
    return ifElse(needed, this.element(false), this.block(shortcut.body, false));
  }

  private element(masked: boolean, statements = this.program.body): Code {
    const { index, byte } = this.cursor;
    return [set(byte, get(index), i32(this.math.bytesOf('real')), integer.multiply), this.block(statements, masked)];
  }

  /** The address of a load or store, and its constant offset. */
  private locate(place: Place): [Code, number] {
    const { component, at } = place;
    const known = this.slots && !isComputed(component) ? this.slots[this.table.slotOf(place)] : -1;
    if (known < 0) return [this.address(place), 0];
    const { type } = this.program.bindings[place.binding];
    if (!isComputed(at) && type === 'real') return [get(this.cursor.byte), known];
    const index = isComputed(at) ? this.values[at.value] : this.cursor.index;
    return [[get(index), i32(this.math.bytesOf(type)), integer.multiply], known];
  }

  private address(place: Place): Code {
    const { component, at } = place;
    const { type } = this.program.bindings[place.binding];
    const slot = this.table.slotOf(place);
    const start = isComputed(component)
      ? [this.slot(slot, [get(this.values[component.value]), i32(8), integer.multiply, integer.add]), doubleToAddress]
      : this.slots
        ? i32(this.slots[slot] | 0)
        : get(this.pointers.get(slot)!);
    if (!isComputed(at) && type === 'real') return [start, get(this.cursor.byte), integer.add];
    const index = isComputed(at) ? this.values[at.value] : this.cursor.index;
    return [start, get(index), i32(this.math.bytesOf(type)), integer.multiply, integer.add];
  }

  private block(statements: readonly Statement[], masked: boolean): Code {
    return statements.map((statement) => this.statement(statement, masked));
  }

  private statement(statement: Statement, masked: boolean): Code {
    const { math, values } = this;
    const { types } = this.program;
    const value = (number: number): Code => get(values[number]);
    const keep = (inside: Code, outside: Code): Code =>
      masked ? math.compute('select', 'real', get(this.inside), inside, outside) : inside;
    switch (statement.kind) {
      case 'constant':
        return set(values[statement.target], math.constant(types[statement.target], statement.number));
      case 'argument':
        return set(
          values[statement.target],
          math.fromDouble(types[statement.target], this.slot(argumentSlot(statement.slot))),
        );
      case 'coordinate': {
        const first = math.fromInteger(this.spanEntry(2 + statement.axis));
        return set(
          values[statement.target],
          statement.axis ? first : math.compute('add', 'real', first, get(this.distance)),
        );
      }
      case 'index':
        return set(values[statement.target], get(this.cursor.index));
      case 'load': {
        const [address, offset] = this.locate(statement.place);
        return set(values[statement.target], address, access(math.load(types[statement.target]), offset));
      }
      case 'compute': {
        const [a, b, c] = statement.operands.map(value);
        return set(
          values[statement.target],
          math.compute(statement.operation, types[statement.operands.at(-1)!], a, b, c),
        );
      }
      case 'store': {
        const type = types[statement.value];
        const [address, offset] = this.locate(statement.place);
        const old = [address, access(math.load(type), offset)];
        const next = statement.accumulate
          ? math.compute('add', type, old, value(statement.value))
          : value(statement.value);
        return [address, keep(next, old), access(math.store(type), offset), math.vector ? this.fence() : []];
      }
      case 'reduce': {
        const kind = this.program.reductions[statement.slot];
        const total = this.totals[statement.slot];
        return math
          .widen(keep(value(statement.value), math.constant('real', neutralValues[kind])))
          .map((part) => set(total, this.doubles.compute(kind === 'sum' ? 'add' : kind, 'real', get(total), part)));
      }
      case 'loop': {
        const { state, counter, count, body } = statement;
        // All next values go on the stack first, since one may be another variable's present value.
        const advance = [
          state.map(({ next }) => value(next)),
          state.map(({ variable }) => set(values[variable])).reverse(),
        ];
        return [
          state.map(({ variable, initial }) => set(values[variable], value(initial))),
          loop(values[counter], i32(0), values[count], 1, [this.block(body, masked), advance]),
        ];
      }
    }
  }

  /**
   * After every fourth store, a branch that is never taken. V8 orders a block's arithmetic breadth first, which spills most of a collision
   * from the registers; it keeps each value in the block that first needs it.
   */
  private fence(): Code {
    const never = [get(this.cursor.index), i32(-++this.stores), integer.equal];
    return this.stores % 4 ? [] : ifElse(never, [leave], []);
  }

  private total(slot: number): Code {
    const total = get(this.totals[slot]);
    if (!this.math.vector) return total;
    const kind = this.program.reductions[slot];
    const [low, high] = [0, 1].map((lane) => [total, doubleLane, lane]);
    return new Arithmetic('f64', false).compute(kind === 'sum' ? 'add' : kind, 'real', low, high);
  }
}
