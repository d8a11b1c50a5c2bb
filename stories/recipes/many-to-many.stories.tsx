import { Dishes } from './many-to-many.js'
import source from './many-to-many.tsx?raw'

/**
 * `{ through, to }` follows two relations across a link table. A tick adds a link row and clearing it deletes
 * one, to be saved like any other change.
 */
export default {
  title: 'Recipes/Many-to-many',
  parameters: { files: { 'many-to-many.tsx': source } },
}

export const Recipe = () => <Dishes />
Recipe.tags = ['!dev']
