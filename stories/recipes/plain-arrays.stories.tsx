import { Parts } from './plain-arrays.js'
import source from './plain-arrays.tsx?raw'

/**
 * An array of objects binds with no schema, and its property names are still checked by the compiler. Edit, add or
 * delete a part, and then look at the array.
 */
export default {
  title: 'Recipes/Plain arrays',
  parameters: { files: { 'plain-arrays.tsx': source } },
}

export const Recipe = () => <Parts />
Recipe.tags = ['!dev']
