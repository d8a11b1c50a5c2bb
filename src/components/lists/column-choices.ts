import type { DataColumn } from '../../data/contract.js'

/** A column's choices as a lookup's list, if it has any. */
export function choicesOf(
  column: DataColumn | undefined,
): { dataSource: readonly object[]; displayMember: string; valueMember: string } | undefined {
  return column?.choices && { dataSource: column.choices, displayMember: 'text', valueMember: 'value' }
}
