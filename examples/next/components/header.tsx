'use client'
import Link from 'next/link'
import type { DataSet } from 'rowbind'
import { useLeaveGuard } from 'rowbind/react'
import type { shop } from '@/lib/schema'
import type { User } from '@/lib/session'

export function Header({
  title,
  user,
  dataSet,
}: {
  title: string
  user: User
  dataSet: DataSet<typeof shop>
}) {
  const mayLeave = useLeaveGuard(dataSet)
  const link = (href: string, text: string) => (
    <Link
      href={href}
      aria-current={text === title && 'page'}
      className="text-muted-foreground aria-[current=page]:text-foreground hover:underline"
      onNavigate={(event) => mayLeave() || event.preventDefault()}
    >
      {text}
    </Link>
  )
  return (
    <header className="mb-4 flex flex-wrap items-baseline justify-between gap-4">
      <h1 className="text-xl font-semibold">{title}</h1>
      <nav className="flex gap-4 font-medium">
        {link('/', 'Orders')}
        {link('/products', 'Products')}
        {link('/sign-in', user.name)}
      </nav>
    </header>
  )
}
