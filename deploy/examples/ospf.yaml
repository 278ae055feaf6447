# A tree that the ingress computes from OSPF-TE. There are no static routes and no explicit paths.
#
#                  +---- upper ----+
# camera -- head --+--- 10M only --+-- tail -- near
#                  +---- lower ----+
#                          +-- far
igp: ospf

routers:
  head:
    tunnels:
      - name: tv
        p2mp-id: 1
        bandwidth: 20M
        traffic: [{interface: to-camera, group: 232.1.1.1}]
        leaves: [{to: tail}, {to: lower}]
  upper:
  lower:
    receive: [{ingress: head, p2mp-id: 1, interfaces: [to-far]}]
  tail:
    receive: [{ingress: head, p2mp-id: 1, interfaces: [to-near]}]

hosts: [camera, near, far]

links:
  - [camera, head]
  - {between: [head, tail], rsvp: {bandwidth: 10M}}
  - {between: [head, upper], rsvp: {bandwidth: 100M}}
  - {between: [upper, tail], rsvp: {bandwidth: 100M}}
  - {between: [head, lower], metric: 2, rsvp: {bandwidth: 100M}}
  - {between: [lower, tail], metric: 2, rsvp: {bandwidth: 100M}}
  - [tail, near]
  - [lower, far]
