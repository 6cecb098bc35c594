# NEO4J_PASSWORD=... docker compose -f docker/compose.yaml up --wait
name: kplex

services:
  neo4j:
    build: {context: .., dockerfile: docker/neo4j.Dockerfile}
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?set NEO4J_PASSWORD to a password of at least 8 characters, with no slash}"
    ports: ["127.0.0.1:7474:7474", "127.0.0.1:7687:7687"]
    volumes: ["data:/data"]

  # docker compose -f docker/compose.yaml run --rm -T kplex load - < friends.csv
  kplex:
    build: {context: .., dockerfile: docker/kplex.Dockerfile}
    profiles: [command]
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_PASSWORD: "${NEO4J_PASSWORD:?set NEO4J_PASSWORD}"
    volumes: ["kernels:/cache"]
    depends_on:
      neo4j: {condition: service_healthy}

volumes:
  data: {}
  kernels: {}
