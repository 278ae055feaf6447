# The JSON Schema that 'espalier schema' prints. It guides an editor; 'espalier check' has the last word.
# Every object is closed to other keys when it is printed.
$schema: http://json-schema.org/draft-07/schema#
title: Espalier router configuration
required: [router-id, interfaces]
properties:
  format: {enum: [1], description: The version of this file format.}
  router-id: {type: string, description: An IPv4 or IPv6 address for the loopback.}
  loopbacks: &texts {type: [array, "null"], items: {type: string}}
  fastpath:
    description: Fixed while the fast path runs.
    properties:
      cores: {type: array, items: &natural {type: integer, minimum: 0}, description: One pinned worker for each.}
      layout: {enum: [parallel, pipelined]}
      memory: &size {type: string, description: A size such as 512M or 2G.}
      table-memory: *size
      huge-pages: &switch {enum: [true, false, "yes", "no", "on", "off"]}
  rsvp:
    properties:
      refresh: &time {type: [string, number, boolean], description: A time such as 500ms or 30s.}
      hello: *time
      restart-time: *time
      recovery-time: *time
      label-hold-down: *time
      pack-leaves: *switch
      re-merge: {enum: [signal, persist]}
      p2mp: *switch
      branching: *switch
      integrity: *switch
      leaf-confirm: *switch
      leaf-notify: *switch
      segments-on-demand: &segment-mode {enum: [nested, stitched]}
      drafts: *switch
      labels:
        description: The labels to allocate from.
        properties:
          first: &label {type: integer, minimum: 16, maximum: 1048575}
          last: *label
      max-sub-lsps: *natural
      max-sub-lsps-per-neighbor: *natural
  te:
    description: Where the TE database comes from.
    properties:
      igp: {enum: [ospf, isis]}
      frr-sockets: &text {type: string}
      topology: &file {type: string, description: An absolute path.}
      metric-attribute: *text
      damping: *time
      reoptimize-every: *time
      reoptimize-gain: {type: [string, number], description: A share such as 5%.}
      cannot-branch: *texts
  authentication:
    required: [key-file]
    properties:
      key-file: *file
      routers:
        description: The keys for messages that are routed to and from distant routers.
        items:
          required: [prefix, key-chain]
          properties: {prefix: *text, key-chain: &name {type: [string, number, boolean]}}
      handshake: *switch
      window: *natural
  web:
    description: Serves the page and the metrics.
    properties:
      address: *text
      port: {type: integer, minimum: 1, maximum: 65535}
  interfaces:
    items:
      required: [name, port]
      properties:
        name: {type: [string, number, boolean], description: Also the name of its Linux host interface.}
        port:
          properties:
            kernel: {type: string, description: A Linux interface.}
            pci: {type: string, description: "A PCI address such as 0000:03:00.0."}
            vdev: {type: string, description: A DPDK virtual device with its arguments.}
            vlan: {type: integer, minimum: 1, maximum: 4094}
            parent: *name
        mac: &mac {type: [string, number], description: "Such as 02:00:00:00:00:01."}
        addresses: *texts
        mtu: {type: integer, maximum: 9216, description: "Bytes after the Ethernet header, labels included."}
        mpls: *switch
        te-metric: *natural
        queues: *natural
        descriptors: *natural
        sharing: {enum: [auto, "on", "off"]}
        igmp:
          type: &section-or-switch [object, boolean, string, "null"]
          description: Learns listeners with IGMP and MLD.
          properties: {version: {enum: [2, 3]}, query-interval: *time}
        rsvp:
          type: *section-or-switch
          description: Turns RSVP and MPLS on.
          properties:
            bandwidth: &rate {type: [string, number], description: "Bits a second, such as 20M or 10G."}
            admin-groups: &groups {type: array, items: {type: integer, minimum: 0, maximum: 31}}
            refresh-reduction: *switch
            single-leaf: *switch
            pace: *natural
            accept-from: *texts
            key-chain: *name
            message-limit: *natural
            bfd:
              type: *section-or-switch
              properties: {interval: *time, multiplier: *natural, neighbors: *texts}
            unnumbered:
              required: [local-id, neighbor, remote-id]
              properties: {local-id: *natural, neighbor: *text, remote-id: *natural}
  routes:
    items:
      required: [prefix, via]
      properties: {prefix: *text, via: *text, interface: *name, metric: *natural}
  tunnels:
    description: The trees that start here.
    items:
      required: [name]
      properties:
        name: *name
        p2mp-id: &p2mp-id {type: integer, minimum: 0, maximum: 4294967295}
        tunnel-id: &tunnel-id {type: integer, minimum: 0, description: For a point-to-point LSP.}
        leaves:
          items:
            type: [object, string]
            required: [to]
            properties:
              to: *text
              path: &path
                description: Each hop is an address, or 'loose' and an address.
                items:
                  type: [object, string]
                  properties: {router-id: *text, interface-id: *natural}
        traffic: &traffic
          description: What enters the tree.
          items:
            required: [interface]
            properties: {interface: *name, group: *text, source: *text}
        bandwidth: *rate
        setup-priority: &priority {type: integer, minimum: 0, maximum: 7, description: 0 is the strongest.}
        hold-priority: *priority
        affinities: &affinities
          properties: {exclude-any: *groups, include-any: *groups, include-all: *groups}
        objective: {enum: [shortest, min-cost]}
        hop-limit: *natural
        exclude:
          properties: {routers: *texts, links: *texts}
        style: {enum: [se, ff]}
        integrity: *switch
        notify: *switch
        graceful-teardown: *switch
        admin-down: *switch
        reoptimize: {enum: [whole-tree, sub-group]}
        generalized-labels: *switch
        payload: &payload {enum: [ip, ethernet]}
        ttl: &ttl {enum: [uniform, pipe]}
        traffic-class: &class {type: integer, minimum: 0, maximum: 7}
        police: *switch
        protection: {enum: [none, link, node]}
        backup: {enum: [facility, one-to-one]}
        protect-bandwidth: *switch
        accept-joins: *texts
        max-joins: *natural
        signalling: {enum: [rfc4875, associated-p2p, tree-ero]}
        branch-reoptimization: *switch
  segments:
    description: Point-to-point LSPs that carry trees across routers without P2MP.
    items:
      required: [name, to]
      properties:
        name: *name
        to: *text
        path: *path
        mode: *segment-mode
        bandwidth: *rate
        setup-priority: *priority
        hold-priority: *priority
        affinities: *affinities
  bypasses:
    description: The LSPs that protected trees take when a next hop fails.
    items:
      required: [protects, to, path]
      properties:
        protects: *name
        to: *text
        path: *path
        bandwidth: *rate
        setup-priority: *priority
        hold-priority: *priority
        affinities: *affinities
  receive:
    description: The trees that end here, and where their traffic goes.
    items:
      required: [ingress, interfaces]
      properties:
        ingress: *text
        p2mp-id: *p2mp-id
        tunnel-id: *tunnel-id
        interfaces: {type: array, items: *name}
        payload: *payload
        ttl: *ttl
        join-for: *texts
  static-lsps:
    description: Replication without signalling.
    items:
      properties:
        in-label: *label
        name: *name
        traffic: *traffic
        payload: *payload
        ttl: *ttl
        traffic-class: *class
        branches:
          items:
            required: [interface]
            properties:
              interface: *name
              next-hop: *text
              mac: *mac
              label: &out-label {type: [integer, string], description: "A number, or pop."}
              labels: {type: array, items: *out-label, description: Outermost first.}
              deliver: *switch
