# The example of RFC 4875 Appendix A, as a lab: espalier lab up appendix-a.yaml
#
#   S1 -- PE1 --+-- P2 -- PE2 -- R1
#               +-- P3 -- P1 --+-- PE3 -- R2
#                              +-- PE4 --+-- R3
#                                        +-- R4

routers:
  PE1:
    tunnels:
      - name: tv
        p2mp-id: 1
        traffic:
          - {interface: to-S1, group: 232.1.1.1}
        leaves:
          - {to: PE2, path: [P2, PE2]}
          - {to: PE3, path: [P3, P1, PE3]}
          - {to: PE4, path: [P3, P1, PE4]}
  # Each router takes its labels from a range of its own, only so that they are easy to tell apart.
  PE2:
    rsvp: {labels: {first: 200, last: 299}}
    receive: [{ingress: PE1, p2mp-id: 1, interfaces: [to-R1]}]
  PE3:
    rsvp: {labels: {first: 300, last: 399}}
    receive: [{ingress: PE1, p2mp-id: 1, interfaces: [to-R2]}]
  PE4:
    rsvp: {labels: {first: 400, last: 499}}
    receive: [{ingress: PE1, p2mp-id: 1, interfaces: [to-R3, to-R4]}]
  P1:
    rsvp: {labels: {first: 1000, last: 1999}}
  P2:
    rsvp: {labels: {first: 2000, last: 2999}}
  P3:
    rsvp: {labels: {first: 3000, last: 3999}}

hosts: [S1, R1, R2, R3, R4]

links:
  - [S1, PE1]
  - [PE1, P2]
  - [P2, PE2]
  - [PE2, R1]
  - [PE1, P3]
  - [P3, P1]
  - [P1, PE3]
  - [PE3, R2]
  - [P1, PE4]
  - [PE4, R3]
  - [PE4, R4]
