import * as z from 'zod/mini';
import { scenarioFile } from './schema/scenario-file.ts';
import { type Field, NOTES } from './schema/structure.ts';

/** The keywords that our schema uses. */
export interface JsonSchema {
  title?: string;
  description?: string;
  type?: string | string[];
  enum?: (string | number)[];
  default?: unknown;
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
  items?: JsonSchema;
  anyOf?: JsonSchema[];
}

function convert(field: Field): JsonSchema {
  const schema = z.toJSONSchema(field, {
    io: 'input',
    target: 'draft-7',
    override({ zodSchema, jsonSchema }) {
      const { title, description, keywords, forms } = NOTES.get(zodSchema) ?? {};
      Object.assign(
        jsonSchema,
        title && { title },
        description && { description },
        keywords,
        forms && { anyOf: forms().map(convert) },
      );
    },
  });
  delete schema.$schema;
  return schema as JsonSchema;
}

/** What a scenario holds once its presets are filled in, so that every required key shows as such. */
export function completeSchema(): JsonSchema {
  return convert(scenarioFile);
}

function fullForm(section: JsonSchema | undefined): JsonSchema {
  return section?.anyOf?.at(-1) ?? {};
}

/** For editors. A motor or a wire that extends another may leave any key out. */
export function scenarioJsonSchema(): JsonSchema {
  const schema = completeSchema();
  const sections = schema.properties ?? {};
  const wire = fullForm(sections.board).properties?.pins.additionalProperties;
  const motor = fullForm(sections.motor);
  const partial = [
    motor,
    ...Object.values(motor.properties ?? {}),
    ...(typeof wire === 'object' ? (wire.anyOf ?? []) : []),
  ];
  for (const mapping of partial) delete mapping.required;
  return Object.assign(
    { $schema: 'http://json-schema.org/draft-07/schema#', title: 'Dyno08 scenario' },
    schema,
  );
}
