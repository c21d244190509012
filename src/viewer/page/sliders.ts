import { figure, titled } from '../format.js';
import type { ParameterInfo } from '../protocol.js';
import { byId, make } from './dom.js';

/** A slider runs from its middle value over this to its middle value times this. Round zero, it runs from -1 to 1. */
const reach = 4;

/** `onChange` hears of a live parameter as the slider moves, and of any other when it is let go. */
function slider(parameter: ParameterInfo, onChange: (parameter: ParameterInfo) => void): HTMLElement {
  const { name, unit, live } = parameter;
  let middle = parameter.value;
  const box = make('input', {
    type: 'number',
    step: 'any',
    value: figure(middle, 12),
    ariaLabel: `Value of ${name}`,
  });
  const range = make('input', { type: 'range', min: '-1', max: '1', step: '0.01', value: '0', ariaLabel: name });
  const commit = (): void => onChange({ ...parameter, value: box.valueAsNumber });
  range.oninput = () => {
    const value = middle ? middle * reach ** range.valueAsNumber : range.valueAsNumber;
    // A whole number that sets the run up is likely to count cells.
    const counts = !live && Number.isInteger(middle) && Math.abs(middle) >= reach;
    box.value = value === middle ? figure(value, 12) : figure(counts ? Math.round(value) : value, 3);
    if (live) commit();
  };
  if (!live) range.onchange = commit;
  box.onchange = () => {
    if (!Number.isFinite(box.valueAsNumber)) box.value = figure(middle, 12);
    [middle, range.value] = [box.valueAsNumber, '0'];
    commit();
  };
  const tag = live
    ? make('span', { className: 'tag live', title: 'Changes the running scene' }, 'live')
    : make('span', { className: 'tag', title: 'Starts the run again' }, 'restarts');
  return make('div', { className: 'parameter' }, make('span', { title: name }, titled(name, unit)), tag, box, range);
}

export function showSliders(parameters: readonly ParameterInfo[], onChange: (parameter: ParameterInfo) => void): void {
  const none = make('p', { className: 'note' }, 'Values under "params" get a slider here.');
  byId('parameters').replaceChildren(
    ...(parameters.length ? parameters.map((each) => slider(each, onChange)) : [none]),
  );
}
