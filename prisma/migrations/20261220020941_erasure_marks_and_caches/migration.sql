-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "subjectErasedAt" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "ModelVersion" ADD COLUMN     "parentSha256" TEXT,
ADD COLUMN     "subjectErasedAt" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "CachedObject" (
    "key" TEXT NOT NULL,
    "siteId" TEXT NOT NULL,
    "datasetId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "sizeBytes" BIGINT NOT NULL,
    "usedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "CachedObject_pkey" PRIMARY KEY ("key")
);

-- CreateIndex
CREATE INDEX "CachedObject_siteId_usedAt_idx" ON "CachedObject"("siteId", "usedAt");

-- CreateIndex
CREATE INDEX "CachedObject_datasetId_position_idx" ON "CachedObject"("datasetId", "position");

-- AddForeignKey
ALTER TABLE "CachedObject" ADD CONSTRAINT "CachedObject_datasetId_position_fkey" FOREIGN KEY ("datasetId", "position") REFERENCES "Recording"("datasetId", "position") ON DELETE CASCADE ON UPDATE CASCADE;

-- Marks what earlier erasures listed. Their reports give no ids for other sites' models and runs, so those go by name.
UPDATE "ModelVersion" marked SET "subjectErasedAt" = traced.at FROM (
  SELECT model."siteId", model.sha256, min(erasure."createdAt") AS at
  FROM "Erasure" erasure, jsonb_to_recordset(erasure.report -> 'models') AS listed (site text, name text, version int)
  JOIN "Site" site ON site.name = listed.site
  JOIN "ModelVersion" model ON (model."siteId", model.name, model.version) = (site.id, listed.name, listed.version)
  GROUP BY 1, 2
) traced WHERE (marked."siteId", marked.sha256) = (traced."siteId", traced.sha256);

UPDATE "Run" marked SET "subjectErasedAt" = traced.at FROM (
  SELECT run.id, min(erasure."createdAt") AS at
  FROM "Erasure" erasure,
    jsonb_to_recordset(erasure.report -> 'datasets') AS part ("datasetId" text),
    jsonb_to_recordset(erasure.report -> 'runs') AS listed (id text, site text, "experimentName" text)
  JOIN "Site" site ON site.name = listed.site
  JOIN "Experiment" experiment ON (experiment."siteId", experiment.name) = (site.id, listed."experimentName")
  JOIN "Run" run ON run."experimentId" = experiment.id AND listed.id IN ('', run.id)
  WHERE run."createdAt" < erasure."createdAt"
    AND part."datasetId" = ANY (experiment."datasetId" || experiment."otherDatasetIds")
  GROUP BY 1
) traced WHERE marked.id = traced.id;
