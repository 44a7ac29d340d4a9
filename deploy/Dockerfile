# One image for the server, the migration and the workers. From the top of the repository:
#   docker build --file deploy/Dockerfile --tag betaline:local .

FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/betaline && /opt/betaline/bin/pip install --no-cache-dir ".[examples]"

FROM python:3.11-slim
# A new volume takes its owner from the folder that it is mounted on.
RUN groupadd --gid 10001 betaline \
    && useradd --uid 10001 --gid 10001 --home-dir /var/lib/betaline --create-home betaline
COPY --from=build /opt/betaline /opt/betaline
ENV PATH=/opt/betaline/bin:$PATH \
    BETALINE_DATA_DIR=/var/lib/betaline
# By number, which lets Kubernetes see that it is not root.
USER 10001:10001
WORKDIR /var/lib/betaline
EXPOSE 8000
CMD ["betaline", "serve", "--host", "0.0.0.0", "--port", "8000"]
