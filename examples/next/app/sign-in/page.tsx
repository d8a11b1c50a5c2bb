import { connection } from 'next/server'
import { database } from '@/lib/database'
import { signIn } from './actions'

export default async function Page() {
  await connection()
  const employees = await (await database()).selectFrom('Employees').selectAll().orderBy('ID').execute()
  return (
    <main className="bg-card border-border mx-auto mt-24 max-w-xs rounded-lg border p-6">
      <h1 className="text-xl font-semibold">Sign in</h1>
      <p className="text-muted-foreground mt-1">Each shift sees and changes only its own orders.</p>
      <form action={signIn} className="mt-4 grid gap-2">
        {employees.map(({ ID, Name }) => (
          <button
            key={String(ID)}
            name="employee"
            value={String(ID)}
            className="bg-primary text-primary-foreground rounded-md px-3 py-2 font-medium"
          >
            {String(Name)}
          </button>
        ))}
      </form>
    </main>
  )
}
