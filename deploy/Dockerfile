# From the repository's root: docker build --file deploy/Dockerfile --tag skerry .
# Debian and not Alpine, because the prebuilt native modules need glibc.

FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts --no-audit --no-fund
RUN npm run build
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund && rm -rf .nx

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app .
# Open to any user id, so that a container can run as the owner of the files that it reads.
RUN install --directory --mode=1777 /data
VOLUME /data
ENV PATH=/app/node_modules/.bin:$PATH \
    NODE_ENV=production \
    SKERRY_HOST=0.0.0.0 \
    SKERRY_PORT=8123 \
    SKERRY_GRPC_PORT=50051 \
    SKERRY_DATA=/data
# A number, since Kubernetes cannot check runAsNonRoot against a name.
USER 1000:1000
EXPOSE 8123 50051
HEALTHCHECK --interval=10s --start-period=60s \
    CMD ["node", "--eval", "fetch(`http://127.0.0.1:${process.env.SKERRY_PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["skerry"]
CMD ["serve"]
