import { Desks } from './conflicts.js'
import source from './conflicts.tsx?raw'

/**
 * A save never overwrites someone else's change unasked. Give the book a different price at each desk and save at
 * both: the second is asked which to keep. The API is that of the REST recipe.
 */
export default {
  title: 'Recipes/Conflicts',
  parameters: { files: { 'conflicts.tsx': source } },
}

export const Recipe = () => <Desks />
Recipe.tags = ['!dev']
