# One image for every service. From the top of the checkout: docker build -f deploy/Dockerfile -t sinew:0.2.0 .
FROM node:24-bookworm-slim AS package
WORKDIR /source
COPY . .
RUN mkdir /opt/sinew && npm pack --pack-destination /tmp
WORKDIR /opt/sinew
# The image has Node 24 already, so the copy that the package brings for older ones is left out.
RUN npm install --no-audit --no-fund /tmp/sinew-*.tgz && rm -rf node_modules/node-linux-* node_modules/.bin/node

FROM node:24-bookworm-slim
COPY --from=package /opt/sinew /opt/sinew
RUN install -d -o node -g node /data
ENV PATH=/opt/sinew/node_modules/.bin:$PATH NODE_ENV=production
USER 1000:1000
WORKDIR /data
EXPOSE 4700-4707 4719
ENTRYPOINT ["sinew"]
CMD ["serve", "--host", "0.0.0.0", "--data-dir", "/data"]
