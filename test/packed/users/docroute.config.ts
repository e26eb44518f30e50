import { defineConfig, Tag, type RouteDraft } from 'docroute';

class SignedIn extends Tag {
  name = 'signedIn';
  apply(draft: RouteDraft) {
    draft.middleware.add('auth');
  }
}

export default defineConfig({ tags: [SignedIn] });
