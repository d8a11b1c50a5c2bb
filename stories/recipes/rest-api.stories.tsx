import { Books } from './rest-api.js'
import source from './rest-api.tsx?raw'
import api from './pretend-api.ts?raw'

/**
 * With `resources`, a save becomes the `POST`, `PATCH` and `DELETE` requests that your API already takes. Change some
 * books and save, and then try a negative price: the API's error lands on its cell.
 */
export default {
  title: 'Recipes/An existing REST API',
  parameters: { files: { 'rest-api.tsx': source, 'pretend-api.ts': api } },
}

export const Recipe = () => <Books />
Recipe.tags = ['!dev']
