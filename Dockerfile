# The wheel is built apart, since its version comes from .git, which the image should not hold.
FROM python:3.13-slim AS build

WORKDIR /src
RUN pip install --no-cache-dir "dulwich~=1.2"
COPY . .
RUN python scripts/stamp_commit.py \
    && pip wheel --no-cache-dir --no-deps --wheel-dir /wheel .

FROM python:3.13-slim

ENV PYTHONUNBUFFERED=1
WORKDIR /opt/fishdash

COPY requirements.txt ./
RUN pip install --no-cache-dir --requirement requirements.txt

COPY scripts/healthcheck.py ./
COPY --from=build /wheel ./
RUN pip install --no-cache-dir --no-deps ./*.whl \
    && useradd --uid 10001 --create-home fishdash

USER 10001
WORKDIR /home/fishdash
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "/opt/fishdash/healthcheck.py"]
CMD ["fishdash", "--host", "0.0.0.0", "--no-browser"]
