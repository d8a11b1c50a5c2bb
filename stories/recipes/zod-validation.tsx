import { defineSchema } from 'rowbind'
import { BindingNavigator, DataForm, useBindingSource, useDataSet } from 'rowbind/react'
import { z } from 'zod'

const hotel = defineSchema({
  tables: {
    Stays: {
      columns: {
        Email: { type: 'string', allowNull: false, validate: z.email('Enter an email address') },
        Guests: {
          type: 'int16',
          defaultValue: 1,
          validate: z.number().min(1, 'Someone must stay').max(4, 'A room sleeps four'),
        },
        Arrival: { type: 'date', allowNull: false },
        Departure: { type: 'date', allowNull: false },
      },
      // Dates are ISO text, which sorts as the days do.
      validate: z
        .object({ Arrival: z.string(), Departure: z.string() })
        .refine((stay) => stay.Departure > stay.Arrival, {
          path: ['Departure'],
          error: 'Leave after you arrive',
        }),
    },
  },
})

export function Stays() {
  const ds = useDataSet(hotel, ({ tables }) =>
    tables.Stays.load([
      { Email: 'guest@example.com', Guests: 2, Arrival: '2026-05-04', Departure: '2026-05-08' },
      { Email: 'visitor@example.org', Guests: 1, Arrival: '2026-06-12', Departure: '2026-06-13' },
    ]),
  )
  const stays = useBindingSource(ds, 'Stays')
  return (
    <div className="stack">
      <BindingNavigator source={stays} />
      <DataForm source={stays} />
    </div>
  )
}
