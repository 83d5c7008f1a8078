import { z } from 'zod'

const name = z.string().trim().min(1)
const column = z.string()
const rows = z.array(z.int().min(1))
export const columnTypeSchema = z.enum(['number', 'text', 'date', 'boolean'])

/** One change to a table that has been read. Rows are named by their numbers in the file. */
export const editSchema = z.discriminatedUnion('edit', [
  z.strictObject({
    edit: z.literal('cells'),
    rows,
    columns: z.array(name),
    values: z.array(z.array(z.string())),
    verbatim: z.boolean().optional(),
  }),
  z.strictObject({ edit: z.literal('remove-rows'), rows }),
  z.strictObject({ edit: z.literal('remove-column'), column }),
  z.strictObject({ edit: z.literal('rename'), column, to: name }),
  z.strictObject({ edit: z.literal('type'), column, type: columnTypeSchema }),
  z.strictObject({ edit: z.literal('order'), column, levels: z.array(z.string()) }),
  z.strictObject({ edit: z.literal('merge'), column, levels: z.array(z.string()), into: name }),
  z.strictObject({ edit: z.literal('compute'), column: name, expression: z.string() }),
  z.strictObject({ edit: z.literal('filter'), expression: z.string() }),
  z.strictObject({
    edit: z.literal('reshape'),
    columns: z.array(column).min(2),
    names: name,
    values: name,
    id: name.optional(),
  }),
  z.strictObject({ edit: z.literal('accept'), warning: z.string(), column: column.optional() }),
])

export type Edit = z.infer<typeof editSchema>
export type EditOf<Kind extends Edit['edit']> = Extract<Edit, { edit: Kind }>
