FROM maven:3.9-eclipse-temurin-25 AS build
WORKDIR /src
COPY . .
# The launcher builds the jars that it runs.
RUN --mount=type=cache,target=/root/.m2 ./octavo --version
RUN mkdir -p release/bin volume \
    && cp octavo release/bin && cp LICENSE release && cp -r gateway/target/run-* release/lib \
    && chmod -R a+rX release

FROM eclipse-temurin:25-jre
COPY --from=build /src/release /opt/octavo
# A new volume takes its owner from this folder.
COPY --from=build --chown=10001:10001 /src/volume /var/lib/octavo
ENV PATH=/opt/octavo/bin:$PATH
ENV OCTAVO_ADDRESS=:9000 OCTAVO_ADMIN_ADDRESS=:9001
USER 10001:10001
WORKDIR /var/lib/octavo
VOLUME /var/lib/octavo
EXPOSE 9000 9001
HEALTHCHECK --interval=30s --timeout=20s --start-period=5m CMD ["octavo", "status"]
ENTRYPOINT ["octavo"]
CMD ["serve"]
