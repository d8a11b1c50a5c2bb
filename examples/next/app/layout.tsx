import type { ReactNode } from 'react'
import './globals.css'

export const metadata = { title: 'Shop' }

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body className="bg-background text-foreground mx-auto max-w-5xl p-4 text-sm">{children}</body>
    </html>
  )
}
