import { signedIn } from '@/lib/api'
import { ProductsScreen } from './products-screen'

export default async function Page() {
  const { user, adapter } = await signedIn()
  await adapter.fill('Products')
  return <ProductsScreen user={user} rendered={adapter.dataSet.toJSON()} />
}
