<script lang="ts">
  import { flushSync, onMount } from 'svelte'
  import { indices } from '../../engine'
  import type { Cells, Sheet } from '../../protocol/replies'
  import { ask } from '../state/bridge'
  import { showMenu } from '../state/context-menu'
  import type { Dataset } from '../state/dataset.svelte'
  import { notices } from '../state/notices.svelte'
  import { typeNames } from './column-types'
  import { placeAfter } from './grid-keys'
  import type { Place, Selection } from './selection.svelte'
  import { sheetMenu } from './sheet-menu'
  import { sizes, Viewport } from './viewport.svelte'
  import Bars from './Bars.svelte'

  interface Props {
    dataset: Dataset
    sheet: Sheet
    selection: Selection
    showColumn(): void
  }

  const { dataset, sheet, selection, showColumn }: Props = $props()
  const isMac = navigator.platform.startsWith('Mac')
  const view = new Viewport(() => sheet)
  let scroller: HTMLElement
  let editor: HTMLTextAreaElement
  /** What is being typed into the active cell. */
  let typed = $state<string>()
  /** The cell's text, if the editor was opened on it. */
  let original: string | undefined
  /** The column in which a run of Tabs began, to which Enter returns. */
  let tabbedFrom: number | undefined

  let shown = $state.raw<Cells & Place>({ fileRows: [], texts: [], row: 0, column: 0 })
  const columns = $derived(sheet.columns.slice(shown.column, shown.column + view.columnCount + 1))
  const offsets = $derived(indices(Math.min(view.rowCount + 1, sheet.rows + 1 - shown.row)))
  const at = $derived({ row: selection.active.row - shown.row, column: selection.active.column - shown.column })
  $effect(() => {
    let wanted = true
    const [row, column] = [view.firstRow, view.firstColumn]
    const request = ask('cells', {
      recipe: dataset.recipe,
      rows: [row, view.rowCount + 1],
      columns: [column, view.columnCount + 1],
    })
    void notices.attempt(() => request.then((cells) => wanted && (shown = { ...cells, row, column })))
    return () => (wanted = false)
  })

  // Select All does nothing in an empty field. The space is selected, so that typing replaces it.
  const idleText = ' '
  $effect(() => void (typed === undefined && editor.setSelectionRange(0, idleText.length)))

  // An empty sheet is there to be typed into.
  onMount(() => void (sheet.rows === 0 && editor.focus()))

  function begin(): void {
    typed = shown.texts[at.row]?.[at.column] ?? ''
    original = typed
    flushSync()
    editor.setSelectionRange(typed.length, typed.length)
  }

  function input(event: Event): void {
    const { value } = editor
    if (typed === undefined) moveTo(selection.active)
    else scroller.scrollTo(view.scrollFor(selection.active))
    typed = value
    // Undoing the first key must give the cell back, and not blank it.
    if ((event as InputEvent).inputType === 'historyUndo' && value === idleText) {
      flushSync()
      finish(false)
    }
  }

  /** An entry stays open while another window is in front, since the editor then keeps the page's focus. */
  function leave(event: Event): void {
    if (document.activeElement !== editor || !event.isTrusted) finish(true)
  }

  function finish(keep: boolean): void {
    if (typed === undefined) return
    const text = typed
    if (keep && text !== original) void notices.attempt(() => selection.type(text))
    typed = original = undefined
  }

  function moveTo(place: Place, extend = false): void {
    finish(true)
    selection.moveTo(place, extend)
    scroller.scrollTo(view.scrollFor(selection.corner))
  }

  function keydown(event: KeyboardEvent): void {
    const { key, shiftKey, altKey, isComposing } = event
    const { row, column } = selection.active
    const editing = typed !== undefined
    const moved = placeAfter(event, shiftKey ? selection.corner : selection.active, sheet.rows - 1, view.rowCount)
    if (isComposing || (editing && !['Enter', 'Tab', 'Escape', 'ArrowUp', 'ArrowDown'].includes(key))) return
    if (moved) moveTo(moved, shiftKey && !editing)
    else if (key === 'Enter' && editing) moveTo({ row: row + 1, column: tabbedFrom ?? column })
    else if (key === 'Tab' && editing) moveTo({ row, column: column + (shiftKey ? -1 : 1) })
    else if (key === 'Escape') finish(false)
    else if (key === 'Enter' || key === 'F2') begin()
    else if (key === 'Delete' && shiftKey) void notices.attempt(() => selection.cut())
    else if (key === 'Delete' || (key === 'Backspace' && !altKey)) void notices.attempt(() => selection.clear())
    else return
    tabbedFrom = key === 'Tab' ? (tabbedFrom ?? column) : undefined
    event.preventDefault()
  }

  function clipboard(event: ClipboardEvent): void {
    if (typed !== undefined) return
    event.preventDefault()
    const [text, html] = ['text/plain', 'text/html'].map((type) => event.clipboardData?.getData(type) ?? '')
    void notices.attempt(() =>
      event.type === 'paste' ? selection.paste(text, html) : event.type === 'cut' ? selection.cut() : selection.copy(),
    )
  }

  function selectAll(event: Event): void {
    if (typed !== undefined) return
    event.preventDefault()
    selection.selectAll()
  }

  function chooseColumn(column: number): void {
    const row = Math.max(shown.row, Math.min(selection.active.row, shown.row + view.rowCount - 1))
    moveTo({ row, column: shown.column + column })
  }

  function menu(event: MouseEvent): void {
    showMenu(event, sheetMenu(dataset, selection, showColumn))
  }

  /** A right click inside the selection keeps it. */
  function aim(row: number, column: number): void {
    const place = { row: shown.row + row, column: shown.column + column }
    if (!selection.includes(place.row, place.column)) moveTo(place)
  }

  function point(event: MouseEvent, row: number, column: number): void {
    // On macOS, Control and a click is a right click.
    if (event.buttons !== 1 || (isMac && event.ctrlKey)) return
    tabbedFrom = undefined
    moveTo({ row: shown.row + row, column: shown.column + column }, event.shiftKey || event.type === 'mouseenter')
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<div
  class="scroller"
  role="region"
  aria-label="Data"
  tabindex="-1"
  bind:this={scroller}
  bind:clientWidth={view.width}
  bind:clientHeight={view.height}
  onscroll={() => {
    ;[view.scrollTop, view.scrollLeft] = [scroller.scrollTop, scroller.scrollLeft]
  }}
  onfocusin={() => editor.focus({ preventScroll: true })}
  onkeydown={keydown}
  oncontextmenu={menu}
>
  <div style:height="{view.height + view.travel.down}px" style:width="{view.width + view.travel.across}px">
    <div class="viewport" style:width="{view.width}px" style:height="{view.height}px">
      <table role="grid" aria-rowcount={sheet.rows + 2} style:width="{sizes.number + columns.length * sizes.column}px">
        <thead>
          <tr style:height="{sizes.header}px">
            <th class="number" style:width="{sizes.number}px"><small>Row</small></th>
            {#each columns as { name, type, missing, bars, formula }, column (name)}
              <th class={type} class:chosen={column === at.column} title={name}>
                <button
                  tabindex="-1"
                  oncontextmenu={() => chooseColumn(column)}
                  onclick={() => {
                    chooseColumn(column)
                    showColumn()
                  }}
                >
                  <span class="clipped">{name}</span>
                  <small class="clipped">
                    {formula ? 'computed' : typeNames[type]}{missing > 0
                      ? `, ${missing.toLocaleString('en-US')} missing`
                      : ''}
                  </small>
                  <Bars {bars} height={16} />
                </button>
              </th>
            {/each}
          </tr>
        </thead>
        <tbody>
          {#each offsets as row (row)}
            <tr style:height="{sizes.row}px" aria-rowindex={shown.row + row + 2}>
              <th class="number" scope="row" oncontextmenu={() => aim(row, at.column)}>
                {shown.fileRows[row] ?? 'new'}
              </th>
              {#each columns as { type }, column (column)}
                {@const text = shown.texts[row]?.[column]}
                <td
                  class="clipped {type}"
                  class:missing={text === null}
                  class:active={row === at.row && column === at.column}
                  aria-selected={selection.includes(shown.row + row, shown.column + column)}
                  title={text}
                  onmousedown={(event) => point(event, row, column)}
                  onmouseenter={(event) => point(event, row, column)}
                  oncontextmenu={() => aim(row, column)}
                  ondblclick={() => begin()}
                >
                  {text}
                </td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
      <!-- It keeps the focus between edits, so that the system tells typing from shortcuts, and composes accents and other
      scripts from the first key on. An input would drop the line breaks of a cell. -->
      <textarea
        wrap="off"
        aria-label="Cell"
        class:idle={typed === undefined}
        class:away={at.row < 0 || at.row >= view.rowCount || at.column < 0 || at.column >= view.columnCount}
        style:top="{sizes.header + Math.max(0, Math.min(at.row, view.rowCount - 1)) * sizes.row}px"
        style:left="{sizes.number + Math.max(0, Math.min(at.column, view.columnCount - 1)) * sizes.column}px"
        style:width="{sizes.column}px"
        style:height="{sizes.row}px"
        style:line-height="{sizes.row}px"
        value={typed ?? idleText}
        bind:this={editor}
        oninput={input}
        oncopy={clipboard}
        oncut={clipboard}
        onpaste={clipboard}
        onselectstart={selectAll}
        onchange={leave}
        onblur={leave}></textarea>
    </div>
  </div>
</div>

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: auto;
    outline: none;
    user-select: none;
  }
  .viewport {
    position: sticky;
    top: 0;
    left: 0;
    overflow: clip;
  }
  table {
    border-spacing: 0;
    table-layout: fixed;
    font-variant-numeric: tabular-nums;
  }
  th,
  td {
    padding: 0 10px;
    border: solid var(--line);
    border-width: 0 1px 1px 0;
    text-align: start;
  }
  th {
    background: var(--raised);
    font-weight: 600;
  }
  th button {
    display: grid;
    width: 100%;
    text-align: inherit;
  }
  small,
  tbody th {
    color: var(--muted);
    font-size: 11px;
    font-weight: 400;
  }
  .number {
    text-align: end;
  }
  .missing {
    background: var(--note-soft);
  }
  .chosen,
  td[aria-selected='true'] {
    background: var(--accent-soft);
  }
  .scroller:focus-within .active,
  textarea {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  textarea {
    position: absolute;
    overflow: hidden;
    resize: none;
    padding: 0 10px;
    border: 0;
    background: var(--surface);
  }
  .idle,
  .away {
    opacity: 0;
    pointer-events: none;
  }
</style>
