-- CreateTable
CREATE TABLE "LiveTest" (
    "id" TEXT NOT NULL,
    "siteId" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "participant" TEXT NOT NULL,
    "deviceId" TEXT NOT NULL,
    "deviceName" TEXT NOT NULL,
    "modelId" TEXT NOT NULL,
    "model" TEXT NOT NULL,
    "synthetic" BOOLEAN NOT NULL,
    "settings" JSONB NOT NULL,
    "actions" JSONB NOT NULL,
    "scores" JSONB NOT NULL,
    "trials" JSONB NOT NULL,
    "signalCut" BOOLEAN NOT NULL,
    "sizeBytes" INTEGER NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "LiveTest_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "LiveTest_siteId_participant_idx" ON "LiveTest"("siteId", "participant");
