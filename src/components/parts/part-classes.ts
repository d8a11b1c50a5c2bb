/** Further classes for the parts of a component, by name. */
export type PartClasses<Part extends string> = { readonly [Name in Part]?: string }

export interface DialogClassProps {
  /** Classes for the dialog's parts. */
  classNames?: PartClasses<'backdrop' | 'title' | 'body' | 'actions'>
}
