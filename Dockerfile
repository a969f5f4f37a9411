# Untried: this has not been built by a Docker engine. See docs/guides/running.md.
FROM node:24-bookworm AS build
WORKDIR /source
COPY . .
RUN npm ci --no-audit --no-fund && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
COPY --from=build /source/package.json /opt/aip/
COPY --from=build /source/node_modules /opt/aip/node_modules
COPY --from=build /source/dist /opt/aip/dist
RUN ln -s /opt/aip/dist/aip.js /usr/local/bin/aip && install -d -o node -g node -m 700 /data
USER node
ENV AIP_DATA=/data
VOLUME /data
EXPOSE 7470 7471 1883 8883
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:7470/-/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["aip", "serve", "--lan", "--json"]
