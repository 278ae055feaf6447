# Three kinds of signalling side by side: espalier lab up drafts.yaml
#
#   camera -- head --+-----------+-- fork --+-- east -- screen1
#                    +-- older --+     |    +-- oldest -- screen3
#                                   screen2
#
# older and oldest speak only RFC 3209. The associated-p2p tree goes through the one and ends at the other.

defaults:
  rsvp: {drafts: true}

routers:
  head:
    tunnels:
      - name: tv
        p2mp-id: 1
        traffic: [{interface: to-camera, group: 232.1.1.1}]
        leaves: [{to: east}, {to: fork}]
      - name: news
        p2mp-id: 2
        signalling: tree-ero
        traffic: [{interface: to-camera, group: 232.1.1.2}]
        leaves: [{to: east}, {to: fork}]
      - name: sport
        p2mp-id: 3
        signalling: associated-p2p
        traffic: [{interface: to-camera, group: 232.1.1.3}]
        leaves:
          - {to: east, path: [older, fork, east]}
          - {to: fork, path: [older, fork]}
          - {to: oldest, path: [older, fork, oldest]}
  older:
    rsvp: {drafts: false, p2mp: false}
  fork:
    receive:
      - {ingress: head, p2mp-id: 1, interfaces: [to-screen2]}
      - {ingress: head, p2mp-id: 2, interfaces: [to-screen2]}
      - {ingress: head, p2mp-id: 3, interfaces: [to-screen2]}
  east:
    receive:
      - {ingress: head, p2mp-id: 1, interfaces: [to-screen1]}
      - {ingress: head, p2mp-id: 2, interfaces: [to-screen1]}
      - {ingress: head, p2mp-id: 3, interfaces: [to-screen1]}
  oldest:
    rsvp: {drafts: false, p2mp: false}
    # It sees a point-to-point LSP, which starts at fork if it is a branch and at head if it is the trunk.
    receive:
      - {ingress: fork, tunnel-id: 3, interfaces: [to-screen3]}
      - {ingress: head, tunnel-id: 3, interfaces: [to-screen3]}

hosts: [camera, screen1, screen2, screen3]

links:
  - [camera, head]
  - [head, fork]
  - [head, older]
  - [older, fork]
  - [fork, east]
  - [fork, oldest]
  - [east, screen1]
  - [fork, screen2]
  - [oldest, screen3]
