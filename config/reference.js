// Writes docs/scene-reference.md from the scene's schema. Run it with "npm run reference" after changing a key.
import { writeFileSync } from 'node:fs';
import { sceneJsonSchema } from '../dist/node.js';

const root = sceneJsonSchema();
const code = (value) => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;

function resolved({ $ref, allOf, ...own }) {
  const target = $ref ? root.definitions[$ref.split('/').at(-1)] : allOf?.[0];
  return target ? { ...resolved(target), ...own } : own;
}

const alternatives = (schema) =>
  (schema.anyOf ?? schema.oneOf)?.flatMap((each) => alternatives(resolved(each))) ?? [schema];
const typesOf = ({ properties: { type } = {} }) => type?.enum ?? (type?.const ? [type.const] : []);

const sections = new Map();

/** A link to the section that lists these keys. Keys that occur twice are listed once. */
function link(path, variants) {
  const identity = JSON.stringify(variants.map(({ properties }) => properties));
  if (!sections.has(identity)) sections.set(identity, { path, variants });
  const title = sections.get(identity).path;
  return `[${title}](#${title.toLowerCase().replace(/[^\w-]/g, '')})`;
}

function scalar(schema) {
  if (schema.enum || 'const' in schema) return (schema.enum ?? [schema.const]).map(code).join(', ');
  const names = { string: 'text', boolean: '`true`, `false`', integer: 'whole number' };
  const kind = schema.title ?? (Array.isArray(schema.type) ? 'number or formula' : (names[schema.type] ?? schema.type));
  const bounds = Object.entries({ exclusiveMinimum: '>', minimum: '≥', exclusiveMaximum: '<', maximum: '≤' }).flatMap(
    ([key, sign]) => (Math.abs(schema[key]) < Number.MAX_SAFE_INTEGER ? `${sign} ${schema[key]}` : []),
  );
  return [kind ?? 'anything', bounds.join(' and ')].join(' ').trim();
}

function value(given, path) {
  const schema = resolved(given);
  const variants = alternatives(schema).filter(({ properties }) => properties);
  const others = alternatives(schema).flatMap((each) => {
    if (each.properties) return [];
    if (each.type === 'object') return `by name: ${value(each.additionalProperties ?? {}, path)}`;
    if (each.type !== 'array') return scalar(each);
    const count = each.maxItems ? ` of ${[...new Set([each.minItems ?? 0, each.maxItems])].join(' or ')}` : '';
    return `${each.title ?? `list${count}`}: ${value([each.items ?? {}].flat()[0], path)}`;
  });
  const name = schema.title === 'shape' ? 'shape' : path;
  return [...others, ...(variants.length ? [link(name, variants)] : [])].join('; or ');
}

/** `listed` maps the rows that earlier variants have shown to the first such variant. */
function keyTable(variant, path, listed = new Map()) {
  const [rows, shared] = [[], new Map()];
  for (const [key, given] of Object.entries(variant.properties)) {
    if (key === 'type' && typesOf(variant).length) continue;
    const { default: usual, description = '' } = resolved(given);
    const isEmpty = usual === undefined || (typeof usual === 'object' && !Object.keys(usual).length);
    const fallback = variant.required?.includes(key) ? 'required' : isEmpty ? '' : code(usual);
    const cells = [code(key), value(given, path ? `${path}.${key}` : key), fallback, description];
    const row = `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
    if (description && listed.has(row))
      shared.set(listed.get(row), [...(shared.get(listed.get(row)) ?? []), code(key)]);
    else rows.push(row);
    if (!listed.has(row)) listed.set(row, typesOf(variant)[0]);
  }
  const table = ['| Key | Value | Default | Meaning |', '| --- | --- | --- | --- |', ...rows].join('\n');
  return [rows.length && table, ...[...shared].map(([type, keys]) => `As for ${code(type)}: ${keys.join(', ')}.`)];
}

const blocks = [
  '# Scene reference',
  'Every key of a scene, generated from its schema by `npm run reference`. A value with a dimension is a bare number,\n' +
    'a number with a unit, or a formula: see [scene files](scene-files.md). A vector has one entry for each axis.',
  ...keyTable(root, ''),
];
// Listing a section may add more, which this loop then reaches too.
for (const { path, variants } of sections.values()) {
  const listed = new Map();
  blocks.push(`## ${path}`);
  for (const variant of variants) {
    const types = typesOf(variant);
    if (types.length) blocks.push(`### ${path}: ${types.map(code).join(', ')}`, variant.description);
    blocks.push(...keyTable(variant, path, listed));
  }
}
writeFileSync(process.argv[2] ?? 'docs/scene-reference.md', `${blocks.filter(Boolean).join('\n\n')}\n`);
