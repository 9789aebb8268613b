import mermaid from 'mermaid'

mermaid.initialize({
  startOnLoad: false,
  suppressErrorRendering: true,
  theme: 'base',
  fontFamily: 'system-ui, sans-serif',
  flowchart: {
    useMaxWidth: false,
    nodeSpacing: 20,
    rankSpacing: 26,
    padding: 10,
    wrappingWidth: 400,
    subGraphTitleMargin: { top: 2, bottom: 12 },
  },
  er: { useMaxWidth: false, nodeSpacing: 30, rankSpacing: 90, entityPadding: 4, diagramPadding: 14 },
  themeVariables: {
    darkMode: true,
    fontSize: '15px',
    primaryTextColor: '#fff',
    primaryColor: '#1b0e28',
    primaryBorderColor: '#a855f7',
    rowOdd: '#0f0b17',
    rowEven: '#000',
    tertiaryColor: '#0f0b17',
    lineColor: '#aaa3b8',
    edgeLabelBackground: '#0f0b17',
    clusterBkg: '#0f0b17',
    clusterBorder: '#2e2640',
    titleColor: '#d8b4fe',
  },
})

let drawings = 0

export async function svgOf(source: string): Promise<string> {
  return (await mermaid.render(`drawing${drawings++}`, source)).svg
}
