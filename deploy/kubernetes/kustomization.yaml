# docs/deploy.md tells what the cluster needs first, and how to make the secret.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: sinew
resources:
  - api.yaml
  - ingest.yaml
  - segmentation.yaml
  - feature.yaml
  - training.yaml
  - inference.yaml
  - device-gateway.yaml
  - entrances.yaml
  - network-policy.yaml
  - autoscaling.yaml
images:
  - { name: sinew, newName: sinew, newTag: 0.2.0 }
configMapGenerator:
  - name: sinew
    literals:
      # The services are headless, so each name stands for all its replicas and clients take them in turn.
      - SINEW_API_ADDRESS=sinew-api:4701
      - SINEW_INGEST_ADDRESS=sinew-ingest:4702
      - SINEW_SEGMENTATION_ADDRESS=sinew-segmentation:4703
      - SINEW_FEATURE_ADDRESS=sinew-feature:4704
      - SINEW_TRAINING_ADDRESS=sinew-training:4705
      - SINEW_INFERENCE_ADDRESS=sinew-inference:4706
      - SINEW_DEVICE_GATEWAY_ADDRESS=sinew-device-gateway:4707
      # Where devices reach sinew-devices: put the name of its load balancer here. This value suits `kubectl port-forward`.
      - SINEW_PUBLIC_GATEWAY_HOST=127.0.0.1
      - SINEW_WORKERS=2
      - SINEW_LOG_LEVEL=info
      - SINEW_METRICS_PORT=9464
