import { expect, type App } from './app'

export const grid = (app: App) => app.page.getByRole('region', { name: 'Data' })
export const cell = (app: App, row: number, column: number) =>
  grid(app).locator('tbody tr').nth(row).locator('td').nth(column)

export async function expectCells(app: App, rows: string[][]) {
  const read = () =>
    grid(app)
      .locator('tbody tr')
      .evaluateAll((lines) =>
        lines.slice(0, -1).map((line) => [...line.querySelectorAll('td')].map((one) => one.textContent)),
      )
  await expect.poll(read).toEqual(rows)
}
