// Kinds of column, for migrations. Released ones use these, so what each means is fixed.
import type { ColumnDefinitionBuilder as Column } from 'kysely';

export const required = (column: Column) => column.notNull();
export const key = (column: Column) => column.notNull().primaryKey();
export const unique = (column: Column) => column.notNull().unique();
export const counter = (column: Column) => column.notNull().defaultTo(0);
export const partOf = (owner: string) => (column: Column) => column.notNull().references(owner).onDelete('cascade');
