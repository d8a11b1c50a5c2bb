import { type ReactElement, useEffect, useRef, useState } from 'react'
import { RowHistory, useCurrentRow } from 'rowbind/react'
import { useStore } from 'zustand'
import { type User, USERS } from '../../users.js'
import { adapter, reopen, server, ship, type Source } from '../data.js'
import { t } from '../language.js'

const callerText = (caller: string | null): string => t(USERS[(caller ?? 'guest') as User])

/** What can be done with the current order as a whole. */
export function OrderActions({ orders }: { orders: Source<'Orders'> }): ReactElement {
  const isShipped = useCurrentRow(orders, (order) => order && order.ShippedDate !== null)
  const isSaving = useStore(adapter.store, ({ saving }) => saving)
  const [showsHistory, setShowsHistory] = useState(false)
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => void (showsHistory && dialog.current!.showModal()), [showsHistory])
  const act = (): void => {
    orders.endEdit()
    if (!isSaving) void (isShipped ? reopen : ship)(orders.current!.row)
  }

  return (
    <div className="order-actions">
      <button className="rb-button" disabled={isShipped === undefined} onClick={() => setShowsHistory(true)}>
        {t('History')}
      </button>
      <button className="rb-button" disabled={isShipped === undefined || !server.mayShip} onClick={act}>
        {t(isShipped ? 'Reopen' : 'Ship')}
      </button>
      <dialog
        ref={dialog}
        className="history"
        aria-label={t('Order history')}
        closedby="any"
        onClose={() => setShowsHistory(false)}
      >
        {showsHistory && (
          <RowHistory source={orders} adapter={adapter} include={['OrderLines']} callerText={callerText}>
            <button className="rb-button" data-variant="quiet" onClick={() => dialog.current!.close()}>
              {t('Close')}
            </button>
          </RowHistory>
        )}
      </dialog>
    </div>
  )
}
