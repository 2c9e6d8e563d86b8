-- AlterTable
ALTER TABLE "Import" ADD COLUMN     "baseId" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "manifest" TEXT NOT NULL DEFAULT '';

-- AlterTable
ALTER TABLE "Dataset" ADD COLUMN     "baseId" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "manifestText" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "version" INTEGER NOT NULL DEFAULT 1;

-- AlterTable
ALTER TABLE "Recording" ADD COLUMN     "companionPaths" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "screening" JSONB;

-- Data sets that share a name are its versions, in the order of their making.
UPDATE "Dataset" SET "version" = numbered."version"
FROM (SELECT "id", row_number() OVER (PARTITION BY "siteId", "name" ORDER BY "createdAt", "id") AS "version" FROM "Dataset") numbered
WHERE "Dataset"."id" = numbered."id" AND numbered."version" > 1;
