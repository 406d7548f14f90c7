<?php
/**
 * The Scenes screen.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** Lists, adds, replaces and deletes scenes. */
final class Admin_Screen {

	const SLUG = 'worker-canvas';
	/** A scene is a script on the site's origin, which is what this capability allows. */
	const CAPABILITY = 'unfiltered_html';

	/** The scene that the URL names. With none, the screen lists them all and adds one. */
	private ?Scene $scene = null;
	/** A form that was refused is shown again as it was filled in. */
	private ?Submission $submission = null;
	private ?Refusal $refusal       = null;

	/** The URL of the list, or of one scene. */
	public static function url( ?Scene $scene = null, array $query = array() ): string {
		$query = array( 'page' => self::SLUG ) + ( $scene ? array( 'scene' => rawurlencode( $scene->name ) ) : array() ) + $query;
		return add_query_arg( $query, admin_url( 'admin.php' ) );
	}

	/** The URL that deletes a scene. */
	public static function delete_url( Scene $scene ): string {
		return wp_nonce_url( self::url( $scene, array( 'action' => 'delete' ) ), self::nonce_action( 'delete', $scene->name ) );
	}

	/** The name of the nonce for a change. Each is good for one action on one scene. */
	public static function nonce_action( string $action, string $scene_name ): string {
		return "worker-canvas-$action-$scene_name";
	}

	/** Adds the screen to the menu. */
	public function register(): void {
		$title = __( 'Scenes', 'worker-canvas' );
		$hook  = add_menu_page( $title, $title, self::CAPABILITY, self::SLUG, array( $this, 'render' ), 'dashicons-art', 21 );
		add_action( "load-$hook", array( $this, 'load' ) );
		add_filter( 'removable_query_args', fn( $names ) => array_merge( $names, array( 'scene-done' ) ) );
	}

	/** Carries out what the request asks, before anything is printed. */
	public function load(): void {
		if ( ! current_user_can( self::CAPABILITY ) ) {
			wp_die( esc_html__( 'Sorry, you are not allowed to manage scenes.', 'worker-canvas' ), 403 );
		}
		$asset = require dirname( PLUGIN_FILE ) . '/admin.asset.php';
		wp_enqueue_script( 'worker-canvas-admin', plugins_url( 'admin.js', PLUGIN_FILE ), $asset['dependencies'], $asset['version'], true );
		try {
			$this->act();
		} catch ( Refusal $refusal ) {
			$this->refusal = $refusal;
			status_header( 400 );
		}
	}

	/** Prints the screen. */
	public function render(): void {
		$scene    = $this->scene;
		$refusal  = $this->refusal;
		$done     = self::done_messages()[ self::query( 'scene-done' ) ] ?? '';
		$warnings = '' === $done ? array() : self::take_warnings();
		$form     = $this->submission ?? new Submission(
			array(
				'code'     => $scene ? $scene->code() : '',
				'dom_shim' => $scene && $scene->needs_dom_shim() ? 'on' : '',
			)
		);
		require dirname( PLUGIN_FILE ) . '/views/screen.php';
	}

	/** The form is read before its scene is sought, so that it survives the scene's deletion. */
	private function act(): void {
		$name = self::query( 'scene' );
		if ( $_POST ) {
			check_admin_referer( self::nonce_action( 'save', $name ) );
			// phpcs:ignore WordPress.Security.ValidatedSanitizedInput -- `Submission` checks each field.
			$this->submission = new Submission( wp_unslash( $_POST ), $_FILES['file'] ?? null );
		}
		$this->scene = '' === $name ? null : self::scene_named( $name );

		if ( $this->submission ) {
			$this->save( $this->submission );
		} elseif ( (int) ( $_SERVER['CONTENT_LENGTH'] ?? 0 ) > 0 ) {
			// PHP drops all of a request that is over `post_max_size`.
			throw Submission::too_large();
		} elseif ( $this->scene && 'delete' === self::query( 'action' ) ) {
			check_admin_referer( self::nonce_action( 'delete', $name ) );
			$this->scene->delete();
			self::finish( null, 'deleted' );
		}
	}

	/** Adds a scene, or changes the one that the URL names. */
	private function save( Submission $form ): void {
		$bundle = $form->bundle( $this->scene ? $this->scene->code() : '' );
		if ( $this->scene ) {
			$this->scene->update( $bundle, $form->dom_shim );
			self::finish( $this->scene, 'saved', $bundle );
		}
		if ( ! $bundle ) {
			throw new Refusal( __( 'Paste the scene’s code, or choose a file.', 'worker-canvas' ) );
		}
		self::finish( Scene::add( $form->title, $bundle, $form->dom_shim ), 'added', $bundle );
	}

	/** A scene that this version of the plugin can change. */
	private static function scene_named( string $name ): Scene {
		$scene = Scene::named( $name );
		if ( ! $scene ) {
			/* translators: %s: a scene's name. */
			throw new Refusal( __( 'There is no scene named “%s”. It may have been deleted.', 'worker-canvas' ), $name );
		}
		return $scene->understood();
	}

	/** Redirects and ends the request, so that a reload does not repeat the change. */
	private static function finish( ?Scene $scene, string $done, ?Bundle $bundle = null ): void {
		if ( $bundle && $bundle->warnings ) {
			$messages = array_map( fn( $warning ) => $warning->getMessage(), array_slice( $bundle->warnings, 0, 10 ) );
			set_transient( self::warnings_key(), $messages, MINUTE_IN_SECONDS );
		}
		wp_safe_redirect( self::url( $scene, array( 'scene-done' => $done ) ), 303 );
		exit;
	}

	/** The warnings that `finish` left for this user. */
	private static function take_warnings(): array {
		$messages = get_transient( self::warnings_key() );
		delete_transient( self::warnings_key() );
		return is_array( $messages ) ? $messages : array();
	}

	/** The name of the transient that carries warnings across a redirect. */
	private static function warnings_key(): string {
		return 'worker_canvas_warnings_v1_' . get_current_user_id();
	}

	/** What to say after each change. */
	private static function done_messages(): array {
		return array(
			'added'   => __( 'Scene added. Place it with the Scene block, or with its shortcode.', 'worker-canvas' ),
			'saved'   => __( 'Scene saved.', 'worker-canvas' ),
			'deleted' => __( 'Scene deleted.', 'worker-canvas' ),
		);
	}

	/** A value from the URL. It only ever selects something, and is escaped where it is shown. */
	private static function query( string $name ): string {
		// phpcs:ignore WordPress.Security.NonceVerification, WordPress.Security.ValidatedSanitizedInput
		$value = wp_unslash( $_GET[ $name ] ?? '' );
		return is_string( $value ) ? $value : '';
	}
}
