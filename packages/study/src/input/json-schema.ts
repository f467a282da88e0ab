import * as z from 'zod';
import { KEY_DESCRIPTIONS } from './key-descriptions.js';
import { problemSchema } from './schema.js';

type Schema = z.core.JSONSchema.JSONSchema;

/** The reader of files takes each word of a command as text, also a number. */
const WORD = { type: ['string', 'number', 'boolean', 'null'] } as unknown as Schema;

const isSchema = (part: unknown): part is Schema => part instanceof Object;

function descriptionOf(path: readonly string[]): string | undefined {
  const ends = path.map((_, k) => path.slice(k).join('/'));
  return KEY_DESCRIPTIONS[ends.find((end) => Object.hasOwn(KEY_DESCRIPTIONS, end)) ?? ''];
}

function addDescriptions(schema: Schema, path: readonly string[]): void {
  for (const [key, value] of Object.entries(schema.properties ?? {})) {
    if (!isSchema(value)) continue;
    value.description = descriptionOf([...path, key]);
    // Draft 7 ignores what stands beside a reference.
    if (value.$ref) Object.assign(value, { allOf: [{ $ref: value.$ref }], $ref: undefined });
    addDescriptions(value, [...path, key]);
  }
  const parts = [schema.additionalProperties, schema.items, schema.anyOf, schema.allOf].flat();
  for (const part of parts.filter(isSchema)) addDescriptions(part, path);
}

/** Validation takes a key without a value as absent. */
function allowEmpty({ properties = {} }: Schema): void {
  for (const [key, value] of Object.entries(properties)) {
    if (key !== 'goals') properties[key] = { anyOf: [value as Schema, { type: 'null' }] };
  }
}

/** Where zod converts a value before it checks it, it describes only what comes out. */
function allowConverted(source: z.core.$ZodTypes, target: Schema): void {
  const { def } = source._zod;
  const isFormula = def.type === 'pipe' && def.in._zod.def.type === 'transform';
  if (isFormula) target.type = ['number', 'string'] as never;
  // JSON cannot write the infinity of an open bound.
  if (target.enum) target.enum = target.enum.filter((value) => typeof value !== 'number' || Number.isFinite(value));
}

/** Zod shares the parts that it meets twice, and one part may need two descriptions. */
const plainCopy = (schema: Schema): Schema => JSON.parse(JSON.stringify(schema)) as Schema;

/** The JSON Schema (draft 7) of problem files, for editors. It knows keys and types; `check` knows the rest. */
export function problemJsonSchema(): Record<string, unknown> {
  const schema = plainCopy(
    z.toJSONSchema(problemSchema, {
      target: 'draft-7',
      io: 'input',
      override: ({ zodSchema, jsonSchema }) => allowConverted(zodSchema, jsonSchema),
    }),
  );
  const model = schema.properties?.model as Schema;
  (model.properties?.command as Schema).items = WORD;
  allowEmpty(schema.properties?.mesh as Schema);
  allowEmpty(schema);
  schema.properties = { $schema: { type: 'string' }, ...schema.properties };
  addDescriptions(schema, ['']);
  // A fit may leave its goals out.
  const needed = [{ required: ['goals'] }, { required: ['measurements'] }];
  return plainCopy({ title: 'Goalpost problem, format 1', ...schema, required: undefined, anyOf: needed });
}
