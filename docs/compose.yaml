# Four nodes of two disks each on one machine, for trying a cluster out. See install.md.
name: octavo

x-node: &node
  build: ..
  restart: unless-stopped
  stop_grace_period: 60s

x-settings: &settings
  OCTAVO_ACCESS_KEY: ${OCTAVO_ACCESS_KEY:?choose the root key}
  OCTAVO_SECRET_KEY: ${OCTAVO_SECRET_KEY:?choose the root key}
  OCTAVO_CLUSTER_SECRET: ${OCTAVO_CLUSTER_SECRET:?make one with openssl rand -hex 32}
  OCTAVO_PEERS: node1:9002,node2:9002,node3:9002,node4:9002

services:
  node1:
    <<: *node
    command: [serve, disk1, disk2, --cluster-address, "node1:9002"]
    environment: *settings
    ports: ["127.0.0.1:9000:9000", "127.0.0.1:9001:9001"]
    volumes: ["node1:/var/lib/octavo"]
  node2:
    <<: *node
    command: [serve, disk1, disk2, --cluster-address, "node2:9002"]
    environment: *settings
    ports: ["127.0.0.1:9010:9000", "127.0.0.1:9011:9001"]
    volumes: ["node2:/var/lib/octavo"]
  node3:
    <<: *node
    command: [serve, disk1, disk2, --cluster-address, "node3:9002"]
    environment: *settings
    ports: ["127.0.0.1:9020:9000", "127.0.0.1:9021:9001"]
    volumes: ["node3:/var/lib/octavo"]
  node4:
    <<: *node
    command: [serve, disk1, disk2, --cluster-address, "node4:9002"]
    environment: *settings
    ports: ["127.0.0.1:9030:9000", "127.0.0.1:9031:9001"]
    volumes: ["node4:/var/lib/octavo"]

volumes:
  node1:
  node2:
  node3:
  node4:
