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
# With TLS the certificate names the service and not loopback, and nothing secret is sent, so it is not verified.
HEALTHCHECK --interval=10s --start-period=60s \
    CMD ["node", "--eval", "const to = { host: '127.0.0.1', port: process.env.SKERRY_PORT, path: '/readyz', rejectUnauthorized: false }, end = ({ statusCode }) => process.exit(statusCode === 200 ? 0 : 1); http.get(to, end).on('error', () => https.get(to, end).on('error', end))"]
ENTRYPOINT ["skerry"]
CMD ["serve"]
