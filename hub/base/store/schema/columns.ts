// Column constraints for migrations. Released migrations use them, so their definitions must never change.
import type { ColumnDefinitionBuilder as Column } from 'kysely';

export const required = (column: Column) => column.notNull();
export const key = (column: Column) => column.notNull().primaryKey();
export const unique = (column: Column) => column.notNull().unique();
export const counter = (column: Column) => column.notNull().defaultTo(0);
export const ownedBy = (owner: string) => (column: Column) => column.notNull().references(owner).onDelete('cascade');
