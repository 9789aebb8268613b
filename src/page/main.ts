// The script of the `html` format. It runs in the reader's browser.
import { drawChart } from './chart.ts'
import { connectPanel, markCurrent } from './panel.ts'

document.body.classList.add('live')
connectPanel()
const drawings = [...document.querySelectorAll<HTMLElement>('.chart')].map((frame) =>
  drawChart(frame).then(markCurrent, () => {
    frame.textContent = 'The chart could not be drawn. All that it shows is listed below.'
  }),
)
void Promise.all(drawings).then(() => (document.body.dataset.ready = ''))
