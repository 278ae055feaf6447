// Draws what /trees gives, once a second. Names come from neighbours, so all text is set as text, never as markup.
'use strict';

const INTERVAL_MS = 1000;
const PATIENCE_MS = 30000;
const ROW = 64;
const COLUMN = 190;
const MARGIN = {left: 70, right: 130, rightOfError: 420};

const only = new URLSearchParams(location.search).get('name') ?? '';
const bitsPerSecond = rate => d3.format('.3~s')(Math.round(rate)).replace(/[kMGT]?$/, ' $&bit/s');

let earlier = {timeMs: 0, bytes: new Map()};

/** Gives each node a key that lasts from one reading to the next, and the rate of the link into it. */
function measure(forest) {
  const now = {timeMs: forest['time-ms'], bytes: new Map()};
  const seconds = (now.timeMs - earlier.timeMs) / 1000;
  for (const tree of forest.trees) {
    tree.nodes = d3.hierarchy(tree.root).eachBefore(node => {
      const {address, label, bytes} = node.data;
      node.key = `${node.parent?.key ?? tree.key}>${address} ${label}`;
      const before = earlier.bytes.get(node.key);
      node.rate = bytes !== null && bytes >= before && seconds > 0 ? 8 * (bytes - before) / seconds : null;
      if (bytes !== null) {
        now.bytes.set(node.key, bytes);
      }
    });
  }
  earlier = now;
}

function summary(tree) {
  return [
    `${tree.up} of ${tree.leaves} leaves up`,
    `from ${tree.ingress}`,
    tree.bandwidth > 0 && `${bitsPerSecond(tree.bandwidth)} reserved`,
    tree.drawn < tree.leaves && `${tree.drawn} leaves drawn`,
  ].filter(Boolean).join(' · ');
}

function drawLinks(layer, nodes) {
  const links = layer.selectAll('.link').data(nodes.filter(node => node.parent), node => node.key).join(enter => {
    const link = enter.append('g');
    link.append('path');
    link.append('text').attr('class', 'rate').attr('dy', -7);
    link.append('text').attr('class', 'label').attr('dy', 15);
    return link;
  });
  links.attr('class', node => `link ${node.data.state}`)
      .classed('flowing', node => node.rate > 0)
      .classed('bypass', node => node.data.bypass);
  // The curve ends early, which leaves a level stretch for the link's text.
  links.select('path').attr('d', ({parent, x, y}) =>
    `${d3.linkHorizontal()({source: [parent.y, parent.x], target: [y - COLUMN * 0.6, x]})}H${y}`);
  links.select('.rate').text(node => node.rate === null ? '' : bitsPerSecond(node.rate));
  links.select('.label').text(({data}) =>
    [data.bypass && 'bypass', data.label !== null && `label ${data.label}`].filter(Boolean).join(', '));
  links.selectAll('text').attr('transform', function () {
    const {x, y} = d3.select(this.parentNode).datum();
    return `translate(${y - 22},${x})`;
  });
}

function drawNodes(layer, nodes) {
  const routers = layer.selectAll('.node').data(nodes, node => node.key).join(enter => {
    const router = enter.append('g');
    router.append('circle').attr('r', 7);
    router.append('text').attr('class', 'name');
    router.append('text').attr('class', 'detail');
    return router;
  });
  routers.attr('class', node => `node ${node.data.state}`)
      .attr('transform', node => `translate(${node.y},${node.x})`)
      .attr('text-anchor', node => node.children ? 'middle' : 'start');
  routers.select('.name').text(node => node.data.name)
      .attr('x', node => node.children ? 0 : 14)
      .attr('y', node => node.children ? -21 : 0);
  routers.select('.detail').text(({data}) => data.error ?? (data.address === data.name ? '' : data.address))
      .attr('x', node => node.children ? 0 : 14)
      .attr('y', node => node.children ? 29 : 14);
}

function drawTree(tree) {
  const section = d3.select(this).classed('broken', tree.up < tree.leaves);
  section.select('h2').text(tree.name);
  section.select('.summary').text(summary(tree));
  const nodes = d3.tree().nodeSize([ROW, COLUMN]).separation(() => 1)(tree.nodes).descendants();
  const [top, bottom] = d3.extent(nodes, node => node.x);
  const width = MARGIN.left + d3.max(nodes, node => node.y + (node.data.error ? MARGIN.rightOfError : MARGIN.right));
  const height = bottom - top + ROW + 16;
  const svg = section.select('svg').attr('width', width).attr('height', height)
      .attr('viewBox', [-MARGIN.left, top - ROW / 2 - 10, width, height]);
  drawLinks(svg.select('.links'), nodes);
  drawNodes(svg.select('.nodes'), nodes);
}

function note(forest) {
  if (forest.more) {
    return 'There are more trees. Those that lack a leaf come first; search for any other by name.';
  }
  if (forest.trees.length > 0) {
    return '';
  }
  return only ? `No tree is called “${only}”.` : 'There is no tree yet.';
}

function showProblems(problems) {
  d3.select('#problems').selectAll('li').data(problems).join('li').text(problem => problem);
}

function draw(forest) {
  measure(forest);
  d3.select('#routers').text(forest.routers.length === 1 ? forest.routers[0] : `${forest.routers.length} routers`);
  d3.select('#note').text(note(forest));
  showProblems(forest.problems);
  d3.select('main').classed('stale', false).selectAll('section').data(forest.trees, tree => tree.key).join(enter => {
    const section = enter.append('section');
    section.append('h2');
    section.append('span').attr('class', 'summary');
    const svg = section.append('svg');
    svg.append('g').attr('class', 'links');
    svg.append('g').attr('class', 'nodes');
    return section;
  }).each(drawTree);
}

async function refresh() {
  try {
    draw(await d3.json(`trees?name=${encodeURIComponent(only)}`, {signal: AbortSignal.timeout(PATIENCE_MS)}));
  } catch (error) {
    showProblems([`There is no answer, so what is drawn is old (${error.message}).`]);
    d3.select('main').classed('stale', true);
  }
  setTimeout(refresh, INTERVAL_MS);
}

d3.select('input').property('value', only);
refresh();
